package dev.seriate.history.internal.format.detect;

import dev.seriate.history.Format;
import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.Value;
import dev.seriate.history.internal.format.ByteInput;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.format.Reading;
import dev.seriate.history.internal.format.TextInput;
import dev.seriate.history.internal.format.csv.CsvReader;
import dev.seriate.history.internal.format.jepsen.JepsenReader;
import dev.seriate.history.internal.format.lines.NativeLines;
import dev.seriate.history.internal.format.notation.NotationReader;
import dev.seriate.history.internal.format.research.BincodeReader;
import dev.seriate.history.internal.format.research.CobraReader;
import dev.seriate.history.internal.format.research.DbcopJsonReader;
import dev.seriate.history.internal.format.research.DbcopTextReader;
import dev.seriate.history.internal.format.research.PlumeReader;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.RecordingBuilder;
import dev.seriate.history.internal.model.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the files behind a path and hands each to the reader of its format. */
public final class Loader {
  private static final List<String> IN_FOLDER =
      List.of(
          "history.edn",
          "history.edn.gz",
          "history.json",
          "history.jsonl",
          "history.bincode",
          "latest/history.edn");

  private final RecordingBuilder builder;
  private final CobraReader cobra = new CobraReader();
  private final ReadOptions options;

  private Loader(ReadOptions options, @Nullable Recording whole) {
    this.options = options;
    builder = new RecordingBuilder(whole);
    builder.defaultInitial(options.initial() == null ? Value.NULL : options.initial());
  }

  public static Recording load(Path path, ReadOptions options) {
    Loader loader = new Loader(options, null);
    if (Files.isDirectory(path)) {
      loader.readFolder(path);
    } else {
      loader.readFile(path, options.format());
    }
    return loader.finish(path.toString());
  }

  public static Recording load(InputStream in, String name, ReadOptions options) {
    return new Loader(options, null).load(in, name);
  }

  /** Reads the native transactions of a core. Its keys start as they do in the whole history. */
  public static Recording loadCore(String json, Recording whole) {
    return new Loader(new ReadOptions(Format.JSONL, null, false, false), whole)
        .load(new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)), "core");
  }

  private Recording load(InputStream in, String name) {
    try {
      read(in, name, options.format());
    } catch (IOException e) {
      throw unreadable(name, e);
    }
    return finish(name);
  }

  /** Returns whether a file makes the folder that holds it one history. */
  public static boolean marksHistory(Path file) {
    String name = file.getFileName().toString();
    return IN_FOLDER.contains(name)
        || JepsenStore.marks(name)
        || (isCobraLog(name) && !Sniffer.isText(head(file)));
  }

  /** Returns whether a file is a table of operations, and not one of anything else. */
  public static boolean isTable(Path file) {
    return Sniffer.isTable(HeadText.text(head(file)));
  }

  /** Returns a file's first bytes, or none if it is unreadable, which its reader will report. */
  private static byte[] head(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new ByteInput(in).head();
    } catch (IOException e) {
      return new byte[0];
    }
  }

  /** Files that start with a dot are an archiver's or an editor's leftovers. */
  private static boolean isCobraLog(String name) {
    return (name.endsWith(".log") || name.endsWith(".log.gz"))
        && !name.startsWith(".")
        && !name.equals("jepsen.log");
  }

  private void readFolder(Path folder) {
    for (String name : options.format() == Format.COBRA ? List.<String>of() : IN_FOLDER) {
      if (Files.isRegularFile(folder.resolve(name))) {
        readFile(folder.resolve(name), options.format());
        return;
      }
    }
    List<Path> logs = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (isCobraLog(file.getFileName().toString())) {
          logs.add(file);
        }
      }
    } catch (IOException e) {
      throw unreadable(folder.toString(), e);
    }
    Collections.sort(logs);
    List<Path> texts = new ArrayList<>();
    for (Path log : logs) {
      byte[] head = head(log);
      if (Sniffer.isText(head)) {
        // An HTML page or a Git LFS pointer here means that a whole session is missing.
        NoHistory.refuseText(HeadText.text(head).strip(), log.toString());
        texts.add(log);
      }
    }
    logs.removeAll(texts);
    Path stored = logs.isEmpty() ? JepsenStore.find(folder) : null;
    if (stored != null && options.format() != Format.COBRA) {
      readFile(stored, options.format());
      return;
    } else if (logs.isEmpty() || (options.format() != null && options.format() != Format.COBRA)) {
      throw new InvalidHistoryException(
          folder
              + ": expected a folder with Cobra's *.log files, Jepsen's history.edn or dbcop's history.bincode"
              + (texts.isEmpty()
                  ? ""
                  : "; "
                      + texts.get(0).getFileName()
                      + " is text and not in Cobra's binary format, so if it is a history, name the file itself"));
    }
    for (Path text : texts) {
      builder.warn(text + ": left out, since it is text and Cobra's logs are binary");
    }
    for (Path log : logs) {
      readFile(log, Format.COBRA);
    }
  }

  private void readFile(Path file, @Nullable Format format) {
    try (InputStream in = Files.newInputStream(file)) {
      read(in, file.toString(), format);
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  private void read(InputStream raw, String name, @Nullable Format given) throws IOException {
    ByteInput bytes = new ByteInput(raw);
    Format format = given != null ? given : Sniffer.format(bytes.head(), name);
    try {
      read(bytes, name, format);
    } catch (OutOfMemoryError e) {
      // If the file also exceeds a limit, report that, since more heap would not help.
      bytes.drain(format == Format.COBRA || format == Format.DBCOP);
      throw e;
    }
  }

  private void read(ByteInput bytes, String name, Format format) throws IOException {
    boolean binary = format == Format.COBRA || format == Format.DBCOP;
    Reading reading =
        new Reading(builder, new Source(name, binary), options.allowTruncated(), true);
    if (options.initial() == null && (format == Format.DBCOP || format == Format.PLUME)) {
      builder.defaultInitial(new Value.Int(0));
    }
    if (format == Format.COBRA) {
      // A Cobra read says itself whether it saw the initial state.
      builder.defaultInitial(Value.NULL);
      cobra.read(bytes.readAll(), bytes.wasCut(), reading);
    } else if (format == Format.DBCOP) {
      byte[] all = bytes.readAll();
      if (bytes.wasCut() && !options.allowTruncated()) {
        reading.truncated(all.length);
      }
      new BincodeReader(all, reading).read();
    } else {
      readText(format, new TextInput(bytes, reading), reading);
    }
  }

  private static void readText(Format format, TextInput text, Reading reading) throws IOException {
    if (format != Format.CSV && format != Format.JEPSEN_EDN && format != Format.JEPSEN_JSON) {
      Titles.passOver(text, format, reading);
    }
    switch (format) {
      case CSV -> CsvReader.read(text, reading);
      case DBCOP_TEXT -> new DbcopTextReader(reading).read(text);
      case TEXT -> new NotationReader(reading).read(text);
      case PLUME -> new PlumeReader(reading).read(text);
      case JEPSEN_EDN, JEPSEN_JSON ->
          new JepsenReader(reading).read(text, format == Format.JEPSEN_JSON);
      case DBCOP_JSON -> new DbcopJsonReader(text, reading).read();
      default -> NativeLines.read(text, reading);
    }
  }

  private Recording finish(String name) {
    if (builder.size() == 0) {
      throw new InvalidHistoryException(name + ": expected at least one transaction, found none");
    }
    if (options.initialIsWord()
        && builder.defaultInitial() instanceof Value.Text word
        && !builder.versions().holds(word.value())) {
      builder.defaultInitial(Objects.requireNonNullElse(Literals.json(word.value()), word));
    }
    LookAlikes.warn(builder, name);
    return builder.build();
  }

  static InvalidHistoryException unreadable(String name, IOException e) {
    String reason =
        e instanceof NoSuchFileException
            ? "no such file or folder"
            : e instanceof AccessDeniedException
                ? "permission denied"
                : "cannot read: " + e.getMessage();
    return new InvalidHistoryException(name + ": " + reason, e);
  }
}
