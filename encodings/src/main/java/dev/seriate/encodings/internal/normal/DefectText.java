package dev.seriate.encodings.internal.normal;

import dev.seriate.history.Operation;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;

/** Says in one sentence what is wrong with a read. */
public final class DefectText {
  private DefectText() {}

  public static String of(Recording history, Defect defect) {
    String read = name(history, defect.op()) + " read " + access(history, defect.op());
    int other = defect.otherOp();
    String value =
        defect.version() < 0 ? "" : Literals.spell(history.versions().value(defect.version()));
    boolean list = history.kind(defect.op()) == Recording.READ_LIST;
    String wrote = list ? " appended " + value : " wrote that value";
    return read
        + switch (defect.kind()) {
          case INTERNAL ->
              history.isRead(other)
                  ? ", which does not follow from its own earlier read of " + access(history, other)
                  : list
                      ? ", which does not end with its own appends, such as " + value
                      : " after it had itself written " + access(history, other);
          case UNWRITTEN ->
              ", but nobody"
                  + wrote
                  + (list
                      ? ""
                      : ", and the key starts as "
                          + Literals.spell(history.initialValue(history.key(defect.op()))));
          case ABORTED -> ", but " + name(history, other) + ", which" + wrote + ", aborted";
          case INTERMEDIATE ->
              ", but "
                  + name(history, other)
                  + ", which"
                  + wrote
                  + (list ? ", appended more" : ", overwrote it")
                  + " before it committed";
          case FUTURE -> ", but it" + wrote + " itself, and only later";
          case DUPLICATE_ELEMENT ->
              ", which holds " + value + " twice, though it was appended at most once";
          case TORN_APPENDS ->
              ", in which the appends of "
                  + name(history, other)
                  + ", such as "
                  + value
                  + ", are not together and in their order";
          case LOST_INITIAL ->
              ", which does not start with the initial "
                  + Literals.spell(history.initialValue(history.key(defect.op())));
          case INCOMPATIBLE_ORDER ->
              " and "
                  + name(history, other)
                  + " read "
                  + access(history, other)
                  + ", but a list only grows, so one must be a prefix of the other";
        };
  }

  private static String name(Recording history, int op) {
    return Literals.mention(history.id(history.owner(op)));
  }

  /** Spells an operation's key and value, as in {@code x = 1}. */
  public static String access(Recording history, int op) {
    Operation operation = history.operation(op);
    return Literals.spell(operation.key()) + " = " + Literals.spell(operation.value());
  }
}
