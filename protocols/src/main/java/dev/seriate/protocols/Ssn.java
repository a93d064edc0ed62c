package dev.seriate.protocols;

import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.internal.model.Groups;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The serial safety net: certification eta &lt; pi, and the order by rho = (pi, -ct).
 *
 * <p>One pass in commit order finds both bounds. Among certified transactions pi grows along each
 * key's versions, and no chain of anti-dependencies gains by a step to a later commit. So the least
 * of the backward set is found at the first overwriter of each version read.
 */
final class Ssn {
  private static final int NONE = -1;

  private final Trace trace;
  private final NormalForm form;
  private final long[] ct;

  /** For each node, the member of its backward set that committed first, or itself. */
  private final int[] pi;

  /**
   * Among the commits so far: the latest write of each version, and the latest user of each key.
   */
  private final int[] writeOfVersion;

  private final int[] latestWrite;
  private final int[] latestUser;

  /** The node that overwrote each write, and after those each key's initial value. */
  private final int[] overwriter;

  Ssn(Trace trace) {
    this.trace = trace;
    form = trace.form;
    ct = trace.integers("ct")[0];
    pi = new int[form.size()];
    writeOfVersion = new int[trace.history.versions().size()];
    overwriter = new int[form.writeCount() + form.keyCount()];
    latestWrite = trace.initialWrites();
    latestUser = trace.initialWrites();
    Arrays.fill(writeOfVersion, NONE);
    Arrays.fill(overwriter, NONE);
  }

  Order order() {
    int[] byCommit = trace.byUnique(ct, "ct");
    for (int node : byCommit) {
      certify(node);
    }
    int[] latestFirst = IntArrays.reverse(byCommit);
    int[] places =
        Groups.sortedBy(Arrays.stream(latestFirst).mapToLong(node -> ct[pi[node]]).toArray());
    return Order.ofNodes(trace, Arrays.stream(places).map(place -> latestFirst[place]).toArray());
  }

  private void certify(int node) {
    int eta = NONE;
    pi[node] = node;
    int[] reads = trace.reads(node);
    for (int read : reads) {
      int write = writeOfVersion[form.readVersion(read)];
      if (write == NONE && !form.readsInitialValue(read)) {
        int source = form.sources(read)[0];
        throw new ConstraintViolation(
            "reads from earlier commits",
            trace.reading(read)
                + " from "
                + trace.name(source)
                + ", whose ct = "
                + ct[source]
                + " is not below its own ct = "
                + ct[node]);
      }
      eta = later(eta, write == NONE ? NONE : form.writer(write));
      int next = overwriter[slot(write, form.readKey(read))];
      pi[node] = next != NONE && ct[pi[next]] < ct[pi[node]] ? pi[next] : pi[node];
    }
    for (int write = form.firstWrite(node); write < form.firstWrite(node + 1); write++) {
      int key = form.writeKey(write);
      // Every earlier writer and reader of the key is in the forward set.
      eta = later(eta, latestUser[key]);
      overwriter[slot(latestWrite[key], key)] = node;
      writeOfVersion[form.writeVersion(write)] = write;
      latestWrite[key] = write;
      latestUser[key] = node;
    }
    if (eta != NONE && ct[eta] >= ct[pi[node]]) {
      throw new ConstraintViolation(
          "certification",
          trace.name(node)
              + " (ct = "
              + ct[node]
              + ") needs eta < pi, but eta = "
              + ct[eta]
              + ", from "
              + trace.name(eta)
              + " in its forward set, and pi = "
              + ct[pi[node]]
              + ", from "
              + trace.name(pi[node])
              + " in its backward set");
    }
    for (int read : reads) {
      latestUser[form.readKey(read)] = node;
    }
  }

  private int slot(int write, int key) {
    return write == NONE ? form.writeCount() + key : write;
  }

  private int later(int a, int b) {
    return a == NONE || (b != NONE && ct[b] > ct[a]) ? b : a;
  }
}
