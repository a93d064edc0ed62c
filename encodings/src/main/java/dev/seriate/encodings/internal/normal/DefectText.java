package dev.seriate.encodings.internal.normal;

import dev.seriate.history.Operation;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Says in one sentence what is wrong with a read. */
public final class DefectText {
  private DefectText() {}

  /** How the parts of the sentence are spelt. */
  public interface Words {
    /** Names a transaction. */
    String name(int t);

    /** Spells an operation's key and value. */
    String access(int op);

    /** Spells a value or an element. */
    String version(int version);

    /** Spells what a key starts as. */
    String initial(int key);

    /** Spells scans. */
    ScanText scans();
  }

  private record InFull(Recording history) implements Words {
    @Override
    public String name(int t) {
      return Literals.mention(history.id(t));
    }

    @Override
    public String access(int op) {
      return DefectText.access(history, op);
    }

    @Override
    public String version(int version) {
      return Literals.spell(history.versions().value(version));
    }

    @Override
    public String initial(int key) {
      return Literals.spell(history.initialValue(key));
    }

    @Override
    public ScanText scans() {
      return new ScanText(history, Literals::spell, Literals::spell);
    }
  }

  public static String of(Recording history, Defect defect) {
    return of(history, defect, new InFull(history));
  }

  public static String of(Recording history, Defect defect, Words words) {
    String read = words.name(history.owner(defect.op())) + " " + did(history, defect.op(), words);
    int other = defect.otherOp();
    String value = defect.version() < 0 ? "" : words.version(defect.version());
    boolean list = history.kind(defect.op()) == Recording.READ_LIST;
    boolean missed = history.isMissed(defect.op());
    String wrote =
        list
            ? " appended " + value
            : other >= 0 && !history.isRead(other) && (missed || words.scans().isDelete(other))
                ? " " + words.scans().changed(other)
                : " wrote that value";
    // Whatever else is wrong with such a list, this is the plainest thing to say of it.
    boolean future =
        defect.kind() == Defect.Kind.TORN_APPENDS
            && other > defect.op()
            && history.owner(other) == history.owner(defect.op());
    return read
        + switch (future ? Defect.Kind.FUTURE : defect.kind()) {
          case INTERNAL ->
              writer(history, defect.op(), other, words) + earlier(history, defect, words);
          case UNWRITTEN ->
              missed
                  ? neverRemoved(history, defect.op(), words)
                  : ", but nobody"
                      + wrote
                      + (list
                          ? ""
                          : ", and the key starts as " + words.initial(history.key(defect.op())));
          case ABORTED ->
              ", but " + words.name(history.owner(other)) + ", which" + wrote + ", aborted";
          case INTERMEDIATE ->
              ", but "
                  + words.name(history.owner(other))
                  + ", which"
                  + wrote
                  + (list ? ", appended more" : missed ? ", wrote it again" : ", overwrote it")
                  + " before it committed";
          case FUTURE -> ", but it" + wrote + " itself, and only later";
          case DUPLICATE_ELEMENT ->
              ", which holds " + value + " twice, though it was appended at most once";
          case TORN_APPENDS ->
              ", in which the appends of "
                  + words.name(history.owner(other))
                  + ", such as "
                  + value
                  + ", are not together and in their order";
          case LOST_INITIAL ->
              ", which does not start with the initial " + words.initial(history.key(defect.op()));
          case STRAY_ROW -> ", but " + words.scans().mismatch(defect.op());
          case DUPLICATE_ROW ->
              ", but the same scan had already returned "
                  + words.access(other)
                  + ", and a key has only one row";
          case INCOMPATIBLE_ORDER ->
              " and "
                  + words.name(history.owner(other))
                  + " read "
                  + words.access(other)
                  + ", but a list only grows, so one must be a prefix of the other";
        };
  }

  private static String did(Recording history, int read, Words words) {
    return history.isScanned(read) ? words.scans().scanned(read) : "read " + words.access(read);
  }

  /** Names the transaction's own operation that a read contradicts. */
  private static String earlier(Recording history, Defect defect, Words words) {
    int other = defect.otherOp();
    if (history.isRead(other)) {
      return (history.isScanned(other) || history.isScanned(defect.op())
              ? ", though earlier it " + did(history, other, words)
              : ", which does not follow from its own earlier read of " + words.access(other))
          + writer(history, other, defect.op(), words);
    } else if (history.kind(defect.op()) == Recording.READ_LIST) {
      return ", which does not end with its own appends, such as "
          + words.version(defect.version());
    }
    return " after it had itself "
        + (words.scans().isDelete(other)
            ? "deleted " + words.scans().key(other)
            : "written " + words.access(other));
  }

  private static String neverRemoved(Recording history, int miss, Words words) {
    return ", but it starts as "
        + words.initial(history.key(miss))
        + ", and nobody deleted it"
        + (words.scans().asked(miss).asksOfValues()
            ? " or set it to a value that does not match"
            : "");
  }

  /** Names another transaction that wrote what a read returned, or what is new in its list. */
  private static String writer(Recording history, int read, int versus, Words words) {
    int reader = history.owner(read);
    boolean list = history.kind(read) == Recording.READ_LIST;
    int version = list ? newElement(history, read, versus) : history.value(read);
    int[] writes =
        IntStream.range(0, version < 0 ? 0 : history.opCount())
            .filter(
                op ->
                    !history.isRead(op)
                        && history.key(op) == history.key(read)
                        && history.absences().serves(history.value(op), version)
                        && history.owner(op) != reader)
            .toArray();
    if (writes.length == 0) {
      return "";
    }
    long more = Arrays.stream(writes).map(history::owner).distinct().count() - 1;
    String others = more == 0 ? "" : " and " + more + (more == 1 ? " other" : " others");
    String what = (list ? "appended " : "wrote ") + words.version(version);
    if (history.isMissed(read) || words.scans().isDelete(writes[0])) {
      what =
          more > 0 && history.readsAbsence(read)
              ? "left no matching row"
              : words.scans().changed(writes[0]);
    }
    return " (" + words.name(history.owner(writes[0])) + others + " " + what + ")";
  }

  /**
   * Returns the element at which a list parts from another, or its last if against an append; or
   * -1.
   */
  private static int newElement(Recording history, int read, int versus) {
    int[] list = history.lists().elements(history.value(read));
    int place =
        history.isRead(versus)
            ? Arrays.mismatch(list, history.lists().elements(history.value(versus)))
            : list.length - 1;
    return place >= 0 && place < list.length ? list[place] : -1;
  }

  /** Spells an operation's key and value, as in {@code x = 1}. */
  public static String access(Recording history, int op) {
    Operation operation = history.operation(op);
    return Literals.spell(operation.key()) + " = " + Literals.spell(operation.value());
  }
}
