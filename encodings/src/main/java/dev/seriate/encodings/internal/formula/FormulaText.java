package dev.seriate.encodings.internal.formula;

import dev.seriate.encodings.internal.Budget;
import dev.seriate.encodings.internal.LimitReached;
import dev.seriate.encodings.internal.graph.ForcedOrder;
import dev.seriate.encodings.internal.isolation.Split;
import dev.seriate.encodings.internal.normal.DefectText;
import dev.seriate.encodings.internal.normal.NormalForm;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Question;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.history.internal.model.Remedy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the unpruned formula for other solvers: satisfiable exactly if the isolation holds. */
public final class FormulaText {
  /** About 5 GB of text. */
  private static final double MOST_CLAUSES = 2e8;

  private final NormalForm form;
  private final CvFormula formula;
  private final int nodes;
  private final Budget budget;
  private final Writer out;

  private final Question question;

  /** At prefix and snapshot, what the form's transactions are halves of; null if they are whole. */
  private final @Nullable Split split;

  private FormulaText(Recording history, Question question, Budget budget, Writer out) {
    Isolation isolation = question.isolation();
    Level level = question.level();
    if (!isolation.includes(Isolation.PREFIX)) {
      throw new IllegalArgumentException("no formula is written for " + isolation);
    }
    if (history.hasOpenSwaps()) {
      throw new IllegalArgumentException(
          "no formula is written for a history with a swap of unknown outcome");
    }
    this.question = question;
    NormalForm whole = NormalForm.of(question.posedTo(history));
    // A defect breaks these isolations too, and makes the whole's formula unsatisfiable.
    split =
        isolation == Isolation.SERIALIZABLE || !whole.defects().isEmpty()
            ? null
            : new Split(whole.history(), isolation);
    form = split == null ? whole : NormalForm.of(split.halves());
    this.budget = budget;
    this.out = out;
    formula = CvFormula.full(ForcedOrder.of(form, level));
    nodes = formula.forced().nodeCount();
  }

  /** Writes the direct encoding, with comments that map variables to pairs. */
  public static void dimacs(Recording history, Question question, Budget budget, Writer out)
      throws IOException {
    try {
      new FormulaText(history, question, budget, out).dimacs();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Writes difference logic, with an integer position for each transaction. */
  public static void smtLib(Recording history, Question question, Budget budget, Writer out)
      throws IOException {
    try {
      new FormulaText(history, question, budget, out).smtLib();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void dimacs() {
    PairVariables pairs = new PairVariables(nodes);
    requireFit(pairs.transitivityClauseCount(), "; " + Remedy.USE_SMTLIB.text());
    header("c ");
    for (int b = 0; b < nodes; b++) {
      for (int a = 0; a < b; a++) {
        line("c " + pairs.before(a, b) + " " + name(a) + " < " + name(b));
      }
    }
    Cnf counter = new Cnf(pairs, false);
    formula.emit(counter, budget);
    boolean defective = !form.defects().isEmpty();
    line(
        "p cnf "
            + Math.max(defective ? 1 : 0, counter.variables)
            + " "
            + (counter.clauses + (long) pairs.transitivityClauseCount() + (defective ? 2 : 0)));
    if (defective) {
      line("1 0\n-1 0");
    }
    formula.emit(new Cnf(pairs, true), budget);
    pairs.transitivity(this::cnfLine, budget);
  }

  private void smtLib() {
    requireFit(0, "");
    header("; ");
    line("(set-logic QF_IDL)");
    for (int node = 0; node < nodes; node++) {
      line("(declare-const p" + node + " Int) ; " + name(node));
    }
    if (!form.defects().isEmpty()) {
      line("(assert false)");
    }
    formula.emit(new Assertions(), budget);
    line("(check-sat)");
  }

  private void requireFit(double transitivity, String remedy) {
    double clauses =
        transitivity + (transitivity > MOST_CLAUSES ? 0 : formula.disjunctions(budget));
    if (clauses > MOST_CLAUSES) {
      throw new LimitReached(
          String.format(
              Locale.ROOT,
              "the formula would have at least %,.0f clauses, and the limit is %,.0f%s",
              clauses,
              MOST_CLAUSES,
              remedy));
    }
  }

  private void header(String comment) {
    line(
        comment
            + "satisfiable exactly when the history "
            + (question.isSerializability()
                ? "is "
                : "has " + question.name() + " isolation at the level ")
            + formula.forced().level().longName());
    if (split != null) {
      line(comment + "a transaction reads at its snapshot; its bare name stands for its commit");
    } else if (!form.defects().isEmpty()) {
      line(
          comment
              + "no order explains one read: "
              + Literals.printable(DefectText.of(form.history(), form.defects().get(0))));
    }
  }

  /** Users' text stands only in comments, quoted so that it cannot end the line. */
  private String name(int node) {
    return node == NormalForm.INITIAL
        ? "initial"
        : node >= form.size()
            ? "instant" + (node - form.size())
            : transaction(form.transaction(node));
  }

  private String transaction(int t) {
    return split == null
        ? Literals.quote(form.history().id(t).toString())
        : (split.isReadHalf(t) ? "snapshot of " : "")
            + Literals.quote(split.whole().id(split.owner(t)).toString());
  }

  private String selection(int read, int source) {
    if (split != null && split.isTie(form.readOp(read))) {
      return name(form.reader(read)) + " follows " + name(source);
    }
    boolean missed = form.history().isMissed(form.readOp(read));
    return name(form.reader(read))
        + (missed ? " scans and does not find " : " reads ")
        + Literals.spell(form.history().keys().get(form.recordedKey(form.readKey(read))))
        + (missed ? " in the version from " : " from ")
        + name(source);
  }

  private void cnfLine(int[] literals) {
    StringBuilder text = new StringBuilder();
    for (int literal : literals) {
      text.append(literal).append(' ');
    }
    line(text.append('0').toString());
  }

  private void line(String text) {
    try {
      out.append(text).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The header needs the counts, so a first pass only counts and writes comments. */
  private final class Cnf implements CvFormula.Sink {
    final PairVariables pairs;
    final boolean writing;
    int variables;
    long clauses;

    Cnf(PairVariables pairs, boolean writing) {
      this.pairs = pairs;
      this.writing = writing;
      variables = pairs.count();
    }

    @Override
    public int before(int a, int b) {
      return pairs.before(a, b);
    }

    @Override
    public int newSelector(int read, int source) {
      variables++;
      if (!writing) {
        line("c " + variables + " " + selection(read, source));
      }
      return variables;
    }

    @Override
    public void clause(CvFormula.Origin origin, int... literals) {
      clauses++;
      if (writing) {
        cnfLine(literals);
      }
    }
  }

  /** Odd literals are selectors; even ones index the comparisons of the current clause. */
  private final class Assertions implements CvFormula.Sink {
    final List<String> comparisons = new ArrayList<>();
    int selectors;

    @Override
    public int before(int a, int b) {
      comparisons.add("(< p" + a + " p" + b + ")");
      return 2 * comparisons.size();
    }

    @Override
    public int newSelector(int read, int source) {
      line("(declare-const s" + selectors + " Bool) ; " + selection(read, source));
      return 2 * selectors++ + 1;
    }

    @Override
    public void clause(CvFormula.Origin origin, int... literals) {
      String terms =
          Arrays.stream(literals)
              .mapToObj(
                  literal ->
                      literal % 2 == 0
                          ? comparisons.get(literal / 2 - 1)
                          : literal > 0 ? "s" + literal / 2 : "(not s" + -literal / 2 + ")")
              .collect(Collectors.joining(" "));
      line("(assert " + (literals.length == 1 ? terms : "(or " + terms + ")") + ")");
      comparisons.clear();
    }
  }
}
