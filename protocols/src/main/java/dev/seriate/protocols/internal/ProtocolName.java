package dev.seriate.protocols.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The five protocols. */
public enum ProtocolName {
  TWO_PHASE_LOCKING,
  MVTO,
  SSN,
  ARIA,
  SNAPCHAIN;

  /** Parses a name in any letter case. */
  public static ProtocolName of(String name) {
    return Arrays.stream(values())
        .filter(protocol -> protocol.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "expected one of " + Arrays.toString(values()) + ", found " + name));
  }

  /** Returns the faults that its simulator can have. */
  public List<Fault> faults() {
    return Arrays.stream(Fault.values()).filter(fault -> fault.protocol == this).toList();
  }

  @Override
  public String toString() {
    return this == TWO_PHASE_LOCKING ? "2pl" : name().toLowerCase(Locale.ROOT);
  }
}
