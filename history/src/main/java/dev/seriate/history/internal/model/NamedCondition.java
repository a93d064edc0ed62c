package dev.seriate.history.internal.model;

import dev.seriate.history.Value;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A condition that a history names and does not spell. Once the history is built, it is the set of
 * the versions that meet it. Until then it may be a predicate, or only a name.
 */
public final class NamedCondition {
  private final String name;
  private final @Nullable BiPredicate<Value, Value> predicate;

  /** By key, the values that meet it. */
  private final @Nullable Map<Value, Set<Value>> members;

  private NamedCondition(
      String name,
      @Nullable BiPredicate<Value, Value> predicate,
      @Nullable Map<Value, Set<Value>> members) {
    this.name = name;
    this.predicate = predicate;
    this.members = members;
  }

  static NamedCondition undefined(String name) {
    return new NamedCondition(name, null, null);
  }

  public static NamedCondition of(String name, BiPredicate<Value, Value> predicate) {
    return new NamedCondition(
        Objects.requireNonNull(name), Objects.requireNonNull(predicate), null);
  }

  /** Takes the versions that meet it, as pairs of key and value. */
  public static NamedCondition of(String name, Collection<List<Value>> versions) {
    Map<Value, Set<Value>> members = new LinkedHashMap<>();
    for (List<Value> pair : versions) {
      members.computeIfAbsent(pair.get(0), key -> new LinkedHashSet<>()).add(pair.get(1));
    }
    return new NamedCondition(name, null, members);
  }

  public String name() {
    return name;
  }

  boolean isListed() {
    return members != null;
  }

  boolean isPredicate() {
    return predicate != null;
  }

  /** Returns the keys that meet a listed condition in some version. */
  public Set<Value> keys() {
    return Collections.unmodifiableSet(Objects.requireNonNull(members).keySet());
  }

  Set<Value> values(Value key) {
    return Objects.requireNonNull(members).getOrDefault(key, Set.of());
  }

  boolean test(Value key, Value value) {
    if (predicate != null) {
      return predicate.test(key, value);
    } else if (members == null) {
      throw new IllegalStateException("only its history knows what meets the condition " + this);
    }
    return values(key).contains(value);
  }

  /** The name alone is not enough: the kernel relies on this to see that a core redefines none. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NamedCondition that
        && name.equals(that.name)
        && Objects.equals(predicate, that.predicate)
        && Objects.equals(members, that.members);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + Objects.hashCode(predicate);
  }

  @Override
  public String toString() {
    return JsonTrees.write(name);
  }
}
