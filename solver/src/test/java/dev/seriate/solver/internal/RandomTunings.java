package dev.seriate.solver.internal;

import dev.seriate.encodings.internal.Tuning;
import java.lang.reflect.RecordComponent;
import java.util.SplittableRandom;
import java.util.function.BiFunction;

/** Seeded tunings so tiny that small histories take the paths meant for large ones. */
public final class RandomTunings {
  private RandomTunings() {}

  public static Tuning tiny(long seed) {
    return (Tuning) draw(Tuning.DEFAULT, new SplittableRandom(seed));
  }

  /** Some thresholds stay as they are, since a tiny upper limit turns its strategy off. */
  private static Object draw(Object usual, SplittableRandom random) {
    if (usual instanceof Integer) {
      int roll = random.nextInt(5);
      return roll == 0 ? usual : Integer.valueOf(1 + random.nextInt(roll == 1 ? 40 : 4));
    }
    return rebuild((Record) usual, (name, part) -> draw(part, random));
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
}
