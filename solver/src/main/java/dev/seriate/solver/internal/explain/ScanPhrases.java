package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.ScanText;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Reads;
import dev.seriate.kernel.internal.Rule;

/** Says where a scan's view of a key came from, and what it overlooked. */
final class ScanPhrases {
  private final Recording core;
  private final Recording whole;
  private final Phrases phrases;
  private final ScanText text;
  private final Reads reads;

  /** For each key of the whole history, how many writes give it a row; counted when first asked. */
  private int[] rowWrites = {};

  ScanPhrases(Recording core, Recording whole, Phrases phrases) {
    this.core = core;
    this.whole = whole;
    this.phrases = phrases;
    text = phrases.scanText();
    reads = new Reads(core);
  }

  /** Names a scan's read, and its source. */
  String reading(int read, int source) {
    String seen = phrases.seen(read);
    if (core.isMissed(read)) {
      return seen + " because " + cause(read, source);
    }
    return source != Fact.INITIAL && reads.sources(read).size() == 1
        ? seen + ", which " + phrases.name(source) + " wrote"
        : seen + " from " + phrases.name(source);
  }

  /** Says how a source kept a key out of a scan. */
  String cause(int miss, int source) {
    if (source != Fact.INITIAL) {
      return phrases.name(source) + " " + text.changed(phrases.change(source, miss));
    }
    int initial = core.initialVersion(core.key(miss));
    return (core.versions().isNull(initial)
            ? "it had no row"
            : "it was " + phrases.version(initial))
        + " in the initial state";
  }

  /**
   * Returns whether V-rule is about a matching row, and a miss that only the initial state
   * explains.
   */
  boolean overlooks(Rule rule) {
    int read = rule.read();
    return core.isMissed(read)
        && rule.of()[0] == Fact.INITIAL
        && reads.sources(read).size() == 1
        && !Reads.serves(core, core.value(phrases.change(rule.of()[1], read)), read);
  }

  /** Names the miss and the write of a rule for which {@link #overlooks} holds. */
  String overlooked(Rule rule) {
    int miss = rule.read();
    String seen = phrases.seen(miss);
    String writer = phrases.name(rule.of()[1]);
    boolean inserted = isInsertedOnce(core.key(miss));
    if (inserted && !text.asked(miss).asksOfValues()) {
      return seen + ", which " + writer + " inserted";
    }
    return seen
        + ", though "
        + writer
        + (inserted ? " inserted it as " : " set it to ")
        + phrases.value(phrases.change(rule.of()[1], miss))
        + (text.asked(miss).asksOfValues() ? ", which matches" : "");
  }

  /** Asks the whole history: of several writes of a key, any may have been an update. */
  private boolean isInsertedOnce(int key) {
    if (rowWrites.length == 0) {
      rowWrites = new int[whole.keys().size()];
      for (int op = 0; op < whole.opCount(); op++) {
        if (!whole.isRead(op) && !whole.versions().isNull(whole.value(op))) {
          rowWrites[whole.key(op)]++;
        }
      }
    }
    return core.versions().isNull(core.initialVersion(key))
        && rowWrites[whole.keys().find(core.keys().get(key))] == 1;
  }
}
