package dev.seriate.solver.internal.explain;

import dev.seriate.encodings.internal.normal.Defect;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.encodings.internal.normal.ScanText;
import dev.seriate.history.internal.model.Recording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Spells the parts of an impossible read with aliases, and with long lists folded around the fault.
 */
final class DefectWords implements DefectText.Words {
  private final Recording core;
  private final Phrases phrases;

  DefectWords(Recording core, Defect defect, Phrases phrases) {
    this.core = core;
    this.phrases = phrases;
    if (defect.version() >= 0) {
      phrases.pin(defect.version());
    }
    int other = defect.otherOp();
    if (core.kind(defect.op()) == Recording.READ_LIST
        && other >= 0
        && core.kind(other) == Recording.READ_LIST) {
      int[] one = core.lists().elements(core.value(defect.op()));
      int[] two = core.lists().elements(core.value(other));
      int fork = Arrays.mismatch(one, two);
      for (int[] list : List.of(one, two)) {
        for (int i = Math.max(0, fork - 1); i <= fork && i < list.length; i++) {
          phrases.pin(list[i]);
        }
      }
    }
  }

  @Override
  public String name(int t) {
    return phrases.name(t);
  }

  @Override
  public String access(int op) {
    return phrases.access(op);
  }

  @Override
  public String version(int version) {
    return phrases.version(version);
  }

  @Override
  public String initial(int key) {
    return core.isList(key)
        ? phrases.list(core.lists().elements(core.initialList(key)), new BitSet())
        : phrases.version(core.initialVersion(key));
  }

  @Override
  public ScanText scans() {
    return phrases.scanText();
  }
}
