package dev.seriate.history;

import dev.seriate.history.internal.model.Filter;
import dev.seriate.history.internal.model.NamedCondition;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a scan asked for. All the parts that are given must hold. Immutable.
 *
 * <p>Ranges are inclusive, of numbers, of strings by code point, or of lists element by element
 * with a prefix first. A null bound is open. A malformed part throws {@link
 * IllegalArgumentException}.
 */
public final class Condition {
  final Filter filter;

  private Condition(Filter filter) {
    this.filter = filter;
  }

  /** Returns the condition that every row matches. */
  public static Condition all() {
    return new Condition(Filter.ALL);
  }

  /**
   * Returns a condition that is any test of key and value. Explanations and files show its name, so
   * put its parameters there: within a history, one name has one meaning.
   *
   * <p>The test is run when the history is built, on each version that meets the condition's other
   * parts, and never on null. It must depend on its arguments alone.
   */
  public static Condition where(String name, BiPredicate<Value, Value> test) {
    return new Condition(Filter.ALL.withWhere(NamedCondition.of(name, test)));
  }

  /**
   * Returns the condition of an {@link Operation} that is a scan. Of a named condition that is only
   * the name, which {@link #matches} cannot evaluate; {@link History#conditions} has its meaning.
   */
  public static Condition of(Operation scan) {
    return new Condition(Filter.of(scan.key()));
  }

  /** Returns this condition for a range of keys. */
  public Condition keys(@Nullable Object low, @Nullable Object high) {
    return with("keys", low, high);
  }

  /** Returns this condition for a range of values. */
  public Condition values(@Nullable Object low, @Nullable Object high) {
    return with("values", low, high);
  }

  /**
   * Returns this condition for the integers that leave a remainder, from 0 to the modulus less 1.
   */
  public Condition mod(long modulus, long remainder) {
    return with("mod", modulus, remainder);
  }

  /** Returns this condition for the objects that have a field in a range. Calls add up. */
  public Condition field(String name, @Nullable Object low, @Nullable Object high) {
    return new Condition(filter.with("fields", Value.of(Map.of(name, Arrays.asList(low, high)))));
  }

  private Condition with(String part, @Nullable Object first, @Nullable Object second) {
    return new Condition(
        filter.with(part, new Value.Items(List.of(Value.of(first), Value.of(second)))));
  }

  /** Returns it as the key of an {@link Operation} that is a scan. */
  public Value toValue() {
    return filter.toValue();
  }

  /** Returns whether a scan returns a key that holds a value. One that holds null has no row. */
  public boolean matches(Object key, @Nullable Object value) {
    return filter.matches(Value.of(key), Value.of(value));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Condition that && filter.equals(that.filter);
  }

  @Override
  public int hashCode() {
    return filter.hashCode();
  }

  /** Returns the condition as the native format spells it. */
  @Override
  public String toString() {
    return filter.toValue().toString();
  }
}
