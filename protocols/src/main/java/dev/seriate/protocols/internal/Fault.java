package dev.seriate.protocols.internal;

import java.util.Locale;

/** A bug to plant in a simulator. */
public enum Fault {
  /** A read lock is released right after the read. */
  EARLY_UNLOCK(ProtocolName.TWO_PHASE_LOCKING),
  /** A read lock becomes a write lock without waiting for the other readers. */
  UNCHECKED_UPGRADE(ProtocolName.TWO_PHASE_LOCKING),
  /** A write goes in below a version's latest reader. */
  SKIP_READ_TIMESTAMP(ProtocolName.MVTO),
  /** Every transaction commits. */
  SKIP_CERTIFICATION(ProtocolName.SSN),
  /** Readers leave no stamp, so eta misses the anti-dependencies into a writer. */
  FORGET_READERS(ProtocolName.SSN),
  /** A transaction with both a RAW and a WAR dependency commits. */
  SKIP_DEPENDENCY_CHECK(ProtocolName.ARIA),
  /** Each key's chain is checked, but not whether the chains agree. */
  SKIP_CONSISTENCY_CHECK(ProtocolName.SNAPCHAIN);

  final ProtocolName protocol;

  Fault(ProtocolName protocol) {
    this.protocol = protocol;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
