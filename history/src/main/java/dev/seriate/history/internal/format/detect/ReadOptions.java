package dev.seriate.history.internal.format.detect;

import dev.seriate.history.Format;
import dev.seriate.history.Value;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link dev.seriate.history.HistoryReader}; null leaves it to the input.
 *
 * @param initialIsWord whether the initial value was typed without quotes. It is then the JSON that
 *     it spells, such as true or 2.5, unless the history holds it as a string
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Value initial,
    boolean initialIsWord,
    boolean allowTruncated) {}
