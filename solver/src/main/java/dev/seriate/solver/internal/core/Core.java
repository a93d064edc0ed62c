package dev.seriate.solver.internal.core;

import dev.seriate.history.Level;
import dev.seriate.history.internal.model.Recording;
import org.jspecify.annotations.Nullable;

/**
 * A violating sub-history.
 *
 * @param history its transactions, with the operations that play a part
 * @param needs the weakest level at which it is known to violate
 * @param minimal whether no transaction can be taken away
 * @param confirmedBy what decided it again, or null if a limit prevented that
 */
public record Core(Recording history, Level needs, boolean minimal, @Nullable String confirmedBy) {}
