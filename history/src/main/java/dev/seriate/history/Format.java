package dev.seriate.history;

/** A file format that {@link HistoryReader} reads. */
public enum Format {
  /** Native JSON Lines. */
  JSONL,
  /** The notation of the CV-rules paper. */
  TEXT,
  /** Cobra's logs: a folder, or the log of a single session. */
  COBRA,
  /** The binary format of dbcop in 2019. */
  DBCOP,
  /** The JSON format of current dbcop. */
  DBCOP_JSON,
  /** The text format of Plume, PolySI and AWDIT. */
  PLUME,
  /** A Jepsen history in EDN. */
  JEPSEN_EDN,
  /** A Jepsen history in the JSON of elle-cli. */
  JEPSEN_JSON,
  /** The text format of current dbcop. */
  DBCOP_TEXT,
  /** A table with one operation a row, as spreadsheets and databases save it. */
  CSV
}
