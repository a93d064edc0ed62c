package dev.seriate.solver.internal.search;

import dev.seriate.solver.internal.search.task.Outcome;

/** One way to work on a {@link Problem}. {@link Portfolio} lists them all. */
interface Strategy {
  /**
   * Goes on from where it stopped, for about so many steps. It may improve the problem for the
   * others, and is not asked again once it has returned anything but {@code NOT_YET}.
   */
  Outcome advance(long effort);
}
