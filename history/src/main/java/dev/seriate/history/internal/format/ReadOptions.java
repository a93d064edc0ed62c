package dev.seriate.history.internal.format;

import dev.seriate.history.Format;
import dev.seriate.history.Value;
import org.jspecify.annotations.Nullable;

/** The options of a {@link dev.seriate.history.HistoryReader}; null leaves it to the input. */
public record ReadOptions(
    @Nullable Format format, @Nullable Value initial, boolean allowTruncated) {}
