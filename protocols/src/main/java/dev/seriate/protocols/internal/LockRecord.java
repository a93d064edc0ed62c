package dev.seriate.protocols.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** One entry of a 2PL trace's "locks". */
public final class LockRecord {
  private LockRecord() {}

  public static Map<String, Object> of(Object key, boolean write, long lock, long unlock) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("key", key);
    entry.put("mode", write ? "write" : "read");
    entry.put("lock", lock);
    entry.put("unlock", unlock);
    return entry;
  }
}
