package dev.seriate.solver.internal;

import dev.seriate.encodings.internal.Tuning;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Seeded tunings so tiny that small histories take the paths meant for large ones. */
public final class RandomTunings {
  private RandomTunings() {}

  /** Some thresholds stay as they are, since a tiny upper limit turns its strategy off. */
  public static Tuning tiny(long seed) {
    return tiny(seed, entry -> {});
  }

  /** Also tells a listener each entry of the portfolio that decides something. */
  public static Tuning tiny(long seed, Consumer<String> deciders) {
    Map<Integer, Integer> drawn = new ConcurrentHashMap<>();
    return new Tuning() {
      @Override
      public int of(int usual) {
        return drawn.computeIfAbsent(
            usual,
            none -> {
              SplittableRandom own = new SplittableRandom(31 * seed + 1_000_003L * usual);
              int roll = own.nextInt(5);
              return roll == 0 ? usual : 1 + own.nextInt(roll == 1 ? 40 : 4);
            });
      }

      @Override
      public void decidedBy(String entry) {
        deciders.accept(entry);
      }
    };
  }

  /** Returns a record of the same class, with each component replaced. */
  public static Object rebuild(Record record, BiFunction<String, Object, Object> change) {
    RecordComponent[] components = record.getClass().getRecordComponents();
    Object[] values = new Object[components.length];
    Class<?>[] types = new Class<?>[components.length];
    try {
      for (int i = 0; i < values.length; i++) {
        types[i] = components[i].getType();
        values[i] =
            change.apply(components[i].getName(), components[i].getAccessor().invoke(record));
      }
      return record.getClass().getDeclaredConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns a tuning that replaces each threshold of one usual value with another. */
  public static Tuning replacing(Map<Integer, Integer> values) {
    return new Tuning() {
      @Override
      public int of(int usual) {
        return values.getOrDefault(usual, usual);
      }
    };
  }

  /** Returns the usual value of a class's threshold. */
  public static int usual(String className, String constant) {
    try {
      Field field =
          Class.forName("dev.seriate.solver.internal." + className).getDeclaredField(constant);
      field.setAccessible(true);
      return field.getInt(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
