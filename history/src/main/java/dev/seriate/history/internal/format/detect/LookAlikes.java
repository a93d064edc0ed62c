package dev.seriate.history.internal.format.detect;

import dev.seriate.history.Value;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.JsonTrees;
import dev.seriate.history.internal.model.Names;
import dev.seriate.history.internal.model.RecordingBuilder;
import java.text.Normalizer;

/** Warns of keys or sessions that differ only in type, spaces or accents, such as 1 and "1". */
final class LookAlikes {
  private LookAlikes() {}

  static void warn(RecordingBuilder builder, String file) {
    warn(builder, builder.keys(), file + ": keys ");
    warn(builder, builder.sessions(), file + ": sessions ");
  }

  private static void warn(RecordingBuilder builder, Names names, String lead) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i) instanceof Value.Text text) {
        Value plain = Literals.word(composed(text.value().strip()));
        if (!plain.equals(text) && !(plain instanceof Value.Null) && names.find(plain) >= 0) {
          builder.warn(
              lead
                  + Literals.quote(text.value())
                  + " and "
                  + JsonTrees.write(plain)
                  + " count as different; they differ in "
                  + (plain instanceof Value.Int
                      ? "type, one being a string and one an integer"
                      : "spaces or in how accents are encoded"));
          return;
        }
      }
    }
  }

  /** Normalises to NFC. ASCII is returned at once, since Unicode's tables are slow to load. */
  private static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }
}
