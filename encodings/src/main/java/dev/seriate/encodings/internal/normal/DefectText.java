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
  }

  public static String of(Recording history, Defect defect) {
    return of(history, defect, new InFull(history));
  }

  public static String of(Recording history, Defect defect, Words words) {
    String read = words.name(history.owner(defect.op())) + " read " + words.access(defect.op());
    int other = defect.otherOp();
    String value = defect.version() < 0 ? "" : words.version(defect.version());
    boolean list = history.kind(defect.op()) == Recording.READ_LIST;
    String wrote = list ? " appended " + value : " wrote that value";
    // Whatever else is wrong with such a list, this is the plainest thing to say of it.
    boolean future =
        defect.kind() == Defect.Kind.TORN_APPENDS
            && other > defect.op()
            && history.owner(other) == history.owner(defect.op());
    return read
        + switch (future ? Defect.Kind.FUTURE : defect.kind()) {
          case INTERNAL ->
              writer(history, defect.op(), other, words)
                  + (history.isRead(other)
                      ? ", which does not follow from its own earlier read of "
                          + words.access(other)
                          + writer(history, other, defect.op(), words)
                      : list
                          ? ", which does not end with its own appends, such as " + value
                          : " after it had itself written " + words.access(other));
          case UNWRITTEN ->
              ", but nobody"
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
                  + (list ? ", appended more" : ", overwrote it")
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
          case STRAY_ROW -> ", a row that does not match the condition of its scan";
          case DUPLICATE_ROW -> " in a scan that also returned " + words.access(other);
          case INCOMPATIBLE_ORDER ->
              " and "
                  + words.name(history.owner(other))
                  + " read "
                  + words.access(other)
                  + ", but a list only grows, so one must be a prefix of the other";
        };
  }

  /** Names another transaction that wrote what a read returned, or what is new in its list. */
  private static String writer(Recording history, int read, int versus, Words words) {
    int reader = history.owner(read);
    boolean list = history.kind(read) == Recording.READ_LIST;
    int version = list ? newElement(history, read, versus) : history.value(read);
    int[] writers =
        IntStream.range(0, history.opCount())
            .filter(op -> !history.isRead(op) && history.value(op) == version)
            .map(history::owner)
            .distinct()
            .toArray();
    int[] others = Arrays.stream(writers).filter(t -> t != reader).toArray();
    if (others.length == 0) {
      return "";
    }
    int more = others.length - 1;
    return " ("
        + words.name(others[0])
        + (more == 0 ? "" : " and " + more + (more == 1 ? " other" : " others"))
        + (list ? " appended " : " wrote ")
        + words.version(version)
        + ")";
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
