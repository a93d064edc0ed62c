package dev.seriate.workloads.internal.jdbc;

import dev.seriate.workloads.internal.Workload;
import java.util.Locale;

/** The workloads that the recorder can run. */
public enum LoadKind {
  REGISTERS,
  APPEND,
  BANK,
  SCAN;

  Load create(Workload shape) {
    return switch (this) {
      case REGISTERS -> new Registers(shape);
      case APPEND -> new Appends(shape);
      case BANK -> new Bank(shape);
      case SCAN -> new RowChurn(shape);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
