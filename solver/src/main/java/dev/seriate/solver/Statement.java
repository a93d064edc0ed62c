package dev.seriate.solver;

import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.internal.explain.Sentence;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One sentence of a {@link Counterexample}'s argument, with what it is about. It refers to a
 * transaction by its index in {@code core().transactions()}.
 */
public final class Statement {
  private final Sentence sentence;
  private final Recording core;

  Statement(Sentence sentence, Recording core) {
    this.sentence = sentence;
    this.core = core;
  }

  /**
   * Returns what it does in the argument: "step", "split" into cases, "case" or "conclusion". Later
   * releases may add roles.
   */
  public String role() {
    return sentence.role().name().toLowerCase(Locale.ROOT);
  }

  /** Returns how many cases it stands inside. */
  public int depth() {
    return sentence.depth();
  }

  /** Returns the number by which later sentences call it, or 0 if it has none. */
  public int number() {
    return sentence.number();
  }

  /**
   * Returns the sentence. Ids, keys and values stand in it as plain text, with no markup escaped.
   */
  public String text() {
    return sentence.text();
  }

  /** Returns the orderings that it states; for a conclusion, those of the cycle. */
  public List<Ordering> orderings() {
    return sentence.edges().stream().map(Ordering::new).toList();
  }

  /** Returns the operations of the core that it rests on. */
  public List<Access> evidence() {
    return Arrays.stream(sentence.ops())
        .mapToObj(op -> new Access(core.owner(op), core.scans().place(op)))
        .distinct()
        .toList();
  }

  @Override
  public String toString() {
    return text();
  }

  /** One transaction must come before another. Equal if every accessor agrees. */
  public static final class Ordering {
    private final Sentence.Edge edge;

    private Ordering(Sentence.Edge edge) {
      this.edge = edge;
    }

    /** Returns the index of the earlier transaction. */
    public int from() {
      return edge.from();
    }

    /** Returns the index of the later transaction. */
    public int to() {
      return edge.to();
    }

    /** Returns why: "wr", "ww", "rw", "session" or "time". Later releases may add kinds. */
    public String kind() {
      return edge.kind();
    }

    /** Returns the key that it is about, spelt as in the text. */
    public Optional<String> key() {
      return edge.key().isEmpty() ? Optional.empty() : Optional.of(edge.key());
    }

    /** Returns whether it rests on the assumption of a case. */
    public boolean isConditional() {
      return edge.conditional();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Ordering that && edge.equals(that.edge);
    }

    @Override
    public int hashCode() {
      return edge.hashCode();
    }

    @Override
    public String toString() {
      return from() + " -" + kind() + "-> " + to();
    }
  }

  /** Where an operation stands in the core. Equal if it is the same place. */
  public static final class Access {
    private final int transaction;
    private final int operation;

    private Access(int transaction, int operation) {
      this.transaction = transaction;
      this.operation = operation;
    }

    /** Returns the index of its transaction. */
    public int transaction() {
      return transaction;
    }

    /** Returns its index in that transaction's {@code operations()}. */
    public int operation() {
      return operation;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Access that
          && transaction == that.transaction
          && operation == that.operation;
    }

    @Override
    public int hashCode() {
      return 31 * transaction + operation;
    }

    @Override
    public String toString() {
      return transaction + "." + operation;
    }
  }
}
