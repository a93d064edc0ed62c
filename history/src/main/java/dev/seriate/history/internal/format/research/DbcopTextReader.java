package dev.seriate.history.internal.format.research;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.LineScanner;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.model.Recording;
import java.io.IOException;

/** Reads the text of current dbcop: {@code [x==? x:=1] [x:=2]!}, with dashes between sessions. */
public final class DbcopTextReader {
  private final Reading reading;
  private final DbcopSessions sessions;

  public DbcopTextReader(Reading reading) {
    this.reading = reading;
    sessions = new DbcopSessions(reading);
  }

  /** Returns whether the first event of a text is one of this format. */
  public static boolean starts(String text) {
    int at = 0;
    boolean open = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (!open && (c == '#' || text.startsWith("//", at))) {
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
          at++;
        }
      } else if (c == (open ? ']' : '[')) {
        open = !open;
      } else if (!HeadText.isBlank(c) && (open || (c != '-' && c != '!'))) {
        break;
      }
    }
    int variable = at;
    while (at < text.length() && Literals.isWordPart(text.charAt(at))) {
      at++;
    }
    int operator = HeadText.skipBlanks(text, at);
    return open
        && at > variable
        && (text.startsWith(":=", operator) || text.startsWith("==", operator));
  }

  public void read(TextInput text) throws IOException {
    LineScanner.forEachLine(text, reading, this::readLine);
    sessions.finish();
  }

  private void readLine(LineScanner line) {
    if (line.sees('-')) {
      while (line.sees('-')) {
        line.accept('-');
      }
      if (!atEnd(line)) {
        throw line.expected("nothing but dashes between two sessions");
      } else if (!sessions.isEmpty()) {
        sessions.endSession();
      }
      return;
    }
    while (!atEnd(line)) {
      line.require('[', "a transaction such as [x==? x:=1]");
      while (!line.accept(']')) {
        readEvent(line);
        line.accept(',');
      }
      sessions.endTransaction(line.number(), !line.accept('!'));
    }
  }

  private static boolean atEnd(LineScanner line) {
    if (line.accept('/')) {
      line.require('/', "// before a comment");
      return true;
    }
    return line.atEnd();
  }

  private void readEvent(LineScanner line) {
    Value variable = line.name("a variable or ]");
    boolean write = line.accept(':');
    if (!write) {
      line.require('=', ":= or == after the variable");
    }
    line.require('=', ":= or == after the variable");
    Value version =
        !write && line.accept('?')
            ? Value.NULL
            : line.wideInteger(
                write ? "an integer as the version" : "an integer or ? as the version");
    sessions.event(write ? Recording.WRITE : Recording.READ, variable, version);
  }
}
