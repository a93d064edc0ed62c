package dev.seriate.encodings.internal;

/**
 * Every threshold that decides how hard something is tried. None can change a verdict, so tests
 * draw tiny ones at random, and run on small histories the code that is meant for large ones.
 */
public record Tuning(
    Index index,
    Pruning pruning,
    Turns turns,
    Guesses guesses,
    Moves moves,
    Clauses clauses,
    Hard hard,
    Width width,
    Cores cores,
    Choice choice,
    Misses misses,
    Merging merging,
    Lists lists) {
  public static final Tuning DEFAULT = Defaults.TUNING;

  /**
   * The index of which node precedes which.
   *
   * @param exactNodes up to so many nodes a bit for each pair fits in 16 MB
   * @param leastWords the window of bits that a node keeps however many there are
   * @param mostSessions beyond so many, a vector over the sessions is larger than that window
   * @param spareChains for transactions outside the sessions
   * @param nodesPerStray with more such transactions than one in this many, chains know too little
   */
  public record Index(
      int exactNodes, int leastWords, int mostSessions, int spareChains, int nodesPerStray) {}

  /**
   * Pruning only saves time, so in a large history it stays near each read.
   *
   * @param thoroughNodes up to so many, every writer and every candidate source is considered
   * @param writersInRange how many writers to each side of a read are considered otherwise
   * @param patience after so many settled writers in a row, the further ones mostly are too
   * @param edgesPerRead in one round; the next one mostly finds the rest implied
   * @param manyWriters a version with more is searched by halving each chain of them
   * @param candidatesKept a read with more candidates left waits for a later round
   * @param hugeNodes from so many on, those lists take too much memory
   * @param candidatesKeptIfHuge the limit then
   * @param leastStretch fewer readers are not worth a thread, and their rounds cost little
   * @param nodesPerEdgeLeft a round that finds fewer edges is the last: the search is faster
   * @param mostRounds beyond these, long chains of inference are left to the search
   * @param hintedWork rounds times transactions, where a stronger level will give a better start
   * @param leastRounds however large the history then is
   */
  public record Pruning(
      int thoroughNodes,
      int writersInRange,
      int patience,
      int edgesPerRead,
      int manyWriters,
      int candidatesKept,
      int hugeNodes,
      int candidatesKeptIfHuge,
      int leastStretch,
      int nodesPerEdgeLeft,
      int mostRounds,
      int hintedWork,
      int leastRounds) {}

  /**
   * How strategies take turns. Effort is in steps, each about one access to memory.
   *
   * @param firstEffort the first turn's; each round doubles it
   * @param effortPerAccess more for each read and write, so that most histories need one round
   * @param fewNodes so few are decided sooner than a part or a variant of them is set up
   * @param nodesPerMissIfPoor an order that misses more reads is far from any serial one
   * @param nodesPerMissIfLost with more misses still, the search may take very long
   */
  public record Turns(
      int firstEffort,
      int effortPerAccess,
      int fewNodes,
      int nodesPerMissIfPoor,
      int nodesPerMissIfLost) {}

  /**
   * Guesses at the order.
   *
   * @param listedNodes from so many on, it pays to suppose that the listing is nearly serial
   * @param listedGroup how many transactions of the listing count as simultaneous
   * @param listedGroupsApart how far apart two groups may be and still overlap, as commits do
   * @param groupsOfDrift into how many groups the drift between sessions is cut
   * @param readsPerPlainRead with more reads of one source, C-rule ties sessions better than a pace
   * @param overtaking how many ranks others may overtake a waiting transaction by
   * @param candidatesWeighed a read with more is scheduled with no source in mind
   * @param slotsPerTurn into how many slots of time to cut a turn of all the sessions
   * @param mostSlots of all transactions together; each takes eight bytes
   * @param alignments after so many passes the sessions hardly move
   */
  public record Guesses(
      int listedNodes,
      int listedGroup,
      int listedGroupsApart,
      int groupsOfDrift,
      int readsPerPlainRead,
      int overtaking,
      int candidatesWeighed,
      int slotsPerTurn,
      int mostSlots,
      int alignments) {}

  /**
   * Moving single transactions.
   *
   * @param fewMisses so few are mended by clauses sooner than the moves are set up
   * @param nodesPerMiss likewise, in a large history
   * @param patience how many moves without a new best end the first turn
   * @param mostRanks how far a move may go
   * @param mostAccesses and past how many accesses to one key
   * @param mostWeight a read found broken so often is in a dead end
   * @param shaken how many ranks to each side of it are then shaken up
   * @param stepsPerMove what a move costs in effort
   * @param hot where annealing starts, in hundredths of a broken read; any hotter is mere disorder
   * @param cold and where it ends, since nothing moves any more
   * @param sweeps how often each transaction of aligned sessions is moved in annealing
   * @param triesPerNode before that, so many moves for each mostly suffice without it
   * @param pullRanks over so many ranks, a source's pull on its reader falls by a factor of e
   * @param mostPushed how many neighbours in a row may be moved out of the way
   */
  public record Moves(
      int fewMisses,
      int nodesPerMiss,
      int patience,
      int mostRanks,
      int mostAccesses,
      int mostWeight,
      int shaken,
      int stepsPerMove,
      int hot,
      int cold,
      int sweeps,
      int triesPerNode,
      int pullRanks,
      int mostPushed) {}

  /**
   * The search by clauses.
   *
   * @param writersPerRead how many interposed writers get a clause in one round
   * @param firstOffer how many of a read's sources are offered at first; it may have thousands
   * @param shortCycle a cycle of so few literals is kept as a clause, which then propagates
   * @param longMove a literal that moves a transaction further breaks reads that have no clause yet
   * @param conflictsPerWidening so many conflicts show that longer moves are needed
   * @param restartConflicts the unit of Luby's restarts
   */
  public record Clauses(
      int writersPerRead,
      int firstOffer,
      int shortCycle,
      int longMove,
      int conflictsPerWidening,
      int restartConflicts) {}

  /**
   * Hard histories, whose choices are stated all at once.
   *
   * @param mostChoices more instances of V-rule take too long to state
   * @param choicesPerNode with more, most cycles are long and most instances never matter
   * @param statingSteps when the short cycles take more, they are too many
   * @param mostResolvents a variable with more pairs of clauses seldom goes without adding some
   * @param longestResolvent a longer clause hardly propagates
   * @param share how many turns it gets for one, while the short cycles alone keep it busy
   * @param cyclicModels after so many with longer cycles, keeping an order is the better way
   * @param leastCore a smaller one is soon shrunk by deciding each part anew
   */
  public record Hard(
      int mostChoices,
      int choicesPerNode,
      int statingSteps,
      int mostResolvents,
      int longestResolvent,
      int share,
      int cyclicModels,
      int leastCore) {}

  /**
   * Where the bounded-width search gets a turn.
   *
   * @param narrowNodes finding the chains of more costs too much
   * @param narrowStates up to this bound on its states it keeps pace with Sat4j
   * @param fewSessions with so few, repeated values leave it few choices whatever its bound
   * @param fewSessionsNodes the most transactions then
   * @param mostStates it remembers no more, as a strategy
   * @param firstWindow how many of the last steps are first tried as the conflict
   */
  public record Width(
      int narrowNodes,
      int narrowStates,
      int fewSessions,
      int fewSessionsNodes,
      int mostStates,
      int firstWindow) {}

  /**
   * Cores and arguments.
   *
   * @param tinyCore so few transactions are explained at once, so even after the time is up
   * @param smallCore beyond so many transactions it pays to look for another violation
   * @param plainerWork rounds times transactions, of pruning for one that needs a weaker level
   * @param defectsTried how many defects are compared for the smallest
   * @param cyclesTried and how many cycles
   * @param cycleSteps and how many edges all their searches may visit
   * @param argumentNodes the plainest argument takes time cubic in the transactions
   * @param caseNodes and that much again for each case that is tried
   * @param mostCases nobody reads more
   * @param splitsTried how many ways to split are compared at each place
   * @param fewOrders so much enumeration is done before clauses are set up
   * @param deletionRounds one deletion that takes more is left undecided, and the core not minimal
   * @param deletionEffort and for all that take a search: a few seconds, as the verdict is waiting
   */
  public record Cores(
      int tinyCore,
      int smallCore,
      int plainerWork,
      int defectsTried,
      int cyclesTried,
      int cycleSteps,
      int argumentNodes,
      int caseNodes,
      int mostCases,
      int splitsTried,
      int fewOrders,
      int deletionRounds,
      int deletionEffort) {}

  /**
   * Which violations are shown. A step here is one operation that is copied and decided.
   *
   * @param wholeSteps a larger history is not decided again for a more severe violation
   * @param splitSteps nor, above this, at the isolations that double its transactions
   * @param shorterSteps for a shorter violation: a fraction of a second, as the verdict is waiting
   * @param mostRivals in a small history, so many decisions mostly meet every violation
   * @param censusSteps for each pass that counts all kinds: a few seconds
   * @param firstStretch so many neighbours in a recording hold most violations whole
   */
  public record Choice(
      int wholeSteps,
      int splitSteps,
      int shorterSteps,
      int mostRivals,
      int censusSteps,
      int firstStretch) {}

  /**
   * The rows that scans miss by value. Stating one costs a shadow write for each writer of its key.
   *
   * @param freeShadows up to so many, all are stated at once; beyond, those that an order breaks
   * @param mostRounds after so many such orders, all are stated
   * @param fewBroken so they are if an order breaks more than this, and one in so many absences
   * @param absencesPerBroken that share
   */
  public record Misses(int freeShadows, int mostRounds, int fewBroken, int absencesPerBroken) {}

  /**
   * Merging the sessions. A turn is one transaction of each.
   *
   * @param leastNodes fewer are decided at once anyway
   * @param leastTurns how far sessions drift apart however often they conflict
   * @param horizonsInWindow so far off, a writer that is not in sight surely ran earlier
   * @param coincidenceTurns the surprise when a reader's value has another source nearby
   * @param penaltyTurns what a change of mind adds to the cost of the next
   * @param setbacks after so many with no progress, the corrections have gone astray
   * @param restarts a dead end that survives so many is most likely a violation
   * @param wastePerStep with more circles and steps taken back, pruning is faster
   * @param nodesPerWaste the allowance at the start
   */
  public record Merging(
      int leastNodes,
      int leastTurns,
      int horizonsInWindow,
      int coincidenceTurns,
      int penaltyTurns,
      int setbacks,
      int restarts,
      int wastePerStep,
      int nodesPerWaste) {}

  /**
   * Placing the transactions of a history of lists in turn.
   *
   * @param mostWaiting far more than ever run at once, so with more the schedule is stuck for good
   * @param triesPerNode a listing that needs more is far from the order, and a graph does better
   * @param leastForStretch fewer transactions are pruned whole, which has more cycles to choose
   *     from
   * @param firstStretch how many of those that are stuck get the first look
   */
  public record Lists(int mostWaiting, int triesPerNode, int leastForStretch, int firstStretch) {}
}
