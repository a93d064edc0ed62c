package dev.seriate.solver.internal.explain;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.List;

/**
 * Why a reader must see a writer, up to causal: an instance of {@code SEEN}, taken apart.
 *
 * @param read the read that the writer bears on
 * @param links from the writer to the reader, each as the rule that orders its two ends
 */
record Chain(int read, int source, int writer, int reader, List<Dependency> links) {
  static Chain of(Recording core, Rule rule) {
    int[] of = rule.of();
    List<Dependency> links = new ArrayList<>();
    int next = 1;
    for (int i = 2; i < of.length; i++) {
      int a = of[i - 1];
      int b = of[i];
      Rule link;
      if (next < rule.reads().length && core.owner(rule.reads()[next]) == b) {
        int read = rule.reads()[next++];
        link = Rule.on(core.isList(core.key(read)) ? Rule.Kind.SHOWN : Rule.Kind.C_RULE, read, a);
      } else {
        boolean inSession = core.session(a) >= 0 && core.session(a) == core.session(b) && a < b;
        link = Rule.of(inSession ? Rule.Kind.SESSION : Rule.Kind.TIME, a, b);
      }
      links.add(new Dependency(new Fact.Before(a, b), link, List.of(), false));
    }
    return new Chain(rule.read(), of[0], of[1], of[of.length - 1], links);
  }

  /** Returns that the reader does not see the writer, as its read has it. */
  Dependency miss(Recording core) {
    Rule rule =
        core.isList(core.key(read))
            ? Rule.on(Rule.Kind.MISSED, read, writer)
            : Rule.on(Rule.Kind.V_RULE, read, source, writer);
    return new Dependency(new Fact.Before(Fact.snapshot(reader), writer), rule, List.of(), false);
  }
}
