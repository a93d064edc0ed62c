package dev.seriate.history.internal.format.detect;

import dev.seriate.history.InvalidHistoryException;
import dev.seriate.history.internal.format.HeadText;
import dev.seriate.history.internal.model.Remedy;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says what a file that is no history is, and what to do about it. */
final class NoHistory {
  private static final int TAR_MARK = 257;

  private NoHistory() {}

  static void refuseBinary(byte[] head, String name) {
    String bytes = new String(head, 0, Math.min(head.length, 4096), StandardCharsets.ISO_8859_1);
    String what = null;
    if (bytes.startsWith("PK\3\4") || bytes.startsWith("PK\5\6")) {
      String lower = name.toLowerCase(Locale.ROOT);
      what =
          bytes.contains("xl/")
                  || bytes.contains("opendocument.spreadsheet")
                  || lower.endsWith(".xlsx")
              ? "a spreadsheet's workbook; save the sheet as CSV, with the columns txn, op, key and value"
              : "a zip archive; unpack it, and check the history in it";
    } else if (bytes.startsWith("\320\317\21\340\241\261")) {
      what =
          "an Office document, such as an .xls workbook; save the sheet as CSV, with the columns txn, op, key and value";
    } else if (bytes.startsWith("ustar\0", TAR_MARK) || bytes.startsWith("ustar  \0", TAR_MARK)) {
      what = "a tar archive; unpack it, and check the history in it";
    } else if (bytes.startsWith("7z\274\257\47\34") || bytes.startsWith("Rar!\32\7")) {
      what = "a 7z or RAR archive; unpack it, and check the history in it";
    } else if (bytes.startsWith("%PDF-")
        || bytes.startsWith("\211PNG")
        || bytes.startsWith("\377\330\377\340")) {
      what = "a picture or a PDF document; check the history that it was made from";
    } else if (bytes.startsWith("SQLite format 3\0")) {
      what =
          "an SQLite database; export the operations as CSV, with the columns txn, op, key and value";
    } else if (compressor(bytes) != null) {
      what =
          "compressed with "
              + compressor(bytes)
              + ", and only gzip is read as it is; unpack it with "
              + compressor(bytes)
              + " -d";
    }
    if (what != null) {
      throw new InvalidHistoryException(name + ": this is " + what);
    }
  }

  private static @Nullable String compressor(String bytes) {
    if (bytes.startsWith("\50\265\57\375")) {
      return "zstd";
    } else if (bytes.startsWith("\3757zXZ\0")) {
      return "xz";
    } else if (bytes.startsWith("BZh") && bytes.startsWith("1AY&SY", 4)) {
      return "bzip2";
    }
    return bytes.startsWith("\4\42\115\30") ? "lz4" : null;
  }

  static void refuseText(String text, String name) {
    if (text.startsWith("version https://git-lfs.")) {
      throw new InvalidHistoryException(
          name
              + ":1: this is a Git LFS pointer, and not the file that it stands for; run git lfs pull");
    } else if (text.startsWith("<")) {
      String start = text.substring(0, Math.min(1000, text.length())).toLowerCase(Locale.ROOT);
      if (start.contains("<!doctype html")
          || start.contains("<html")
          || start.contains("<body")
          || start.contains("<head>")) {
        throw new InvalidHistoryException(
            name
                + ":1: this is an HTML page, and no history; if it shows one, download the raw file");
      } else if (start.startsWith("<?xml") || start.startsWith("<svg")) {
        throw new InvalidHistoryException(
            name
                + ":1: this is XML or an SVG picture, and no format of histories; check the history that it was made from");
      }
    }
  }

  static void refuseResult(Set<String> fields, String name, int line) {
    if (fields.contains("verdict")
        || (fields.contains("file")
            && (fields.contains("strongest")
                || fields.contains("valid")
                || fields.contains("transactions")))) {
      throw new InvalidHistoryException(
          name
              + ":"
              + line
              + ": this is a result that Seriate wrote, and no history; check the history that its \"file\" names"
              + (fields.contains("verdict") ? ", or verify the result against it" : ""));
    }
  }

  static InvalidHistoryException unknownJson(Set<String> fields, String name, int line) {
    return unknown(
        name,
        line,
        "JSON with the fields "
            + fields.stream().limit(6).map(HeadText::excerpt).collect(Collectors.joining(", "))
            + (fields.size() > 6 ? ", ..." : ""));
  }

  static InvalidHistoryException unknown(String name, int line, String found) {
    return new InvalidHistoryException(
        name
            + ":"
            + line
            + ": expected a history in JSON Lines, CSV, the paper's notation, or a format of Jepsen, Cobra, dbcop or Plume, found "
            + found
            + ", which is none of the known formats; convert it to lines such as {\"id\": 1, \"ops\": [[\"r\", \"x\", null], [\"w\", \"x\", 1]]}, or else "
            + Remedy.NAME_FORMAT.text());
  }
}
