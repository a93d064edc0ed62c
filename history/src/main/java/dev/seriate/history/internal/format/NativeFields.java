package dev.seriate.history.internal.format;

import java.util.List;
import java.util.Set;

/** The names of the fields of native records. A table's extra columns become such fields too. */
public final class NativeFields {
  public static final List<String> STANDARD =
      List.of("id", "ops", "session", "status", "start", "end", "initial", "atOnce");

  /** What the traces of protocols add to a transaction. */
  public static final Set<String> PROTOCOL = Set.of("locks", "ts", "ct", "batch", "tid");

  /** What may stand beside "initial". "database" is the recorder's account of the server. */
  public static final List<String> HEADER =
      List.of("database", "timeUnit", "clockSkew", "conditions");

  private NativeFields() {}
}
