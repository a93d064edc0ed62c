package dev.seriate.harness;

import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives a JUnit 5 test a {@link Recorder} as a parameter, and checks the history when the test is
 * over.
 *
 * <pre>{@code
 * @CheckIsolation(Isolation.SNAPSHOT)
 * @Test
 * void transfers(Recorder recorder) { new Driver(Workload.BANK).run(store, recorder); }
 * }</pre>
 *
 * <p>The test fails if the isolation is violated, if that stays unknown, or if the run tested
 * nothing. The history and its page are saved under {@code target/seriate} or {@code
 * build/seriate}, or in the folder that the configuration parameter {@code seriate.folder} names.
 * On a class, it holds for each test that takes a recorder.
 */
@Target({ElementType.METHOD, ElementType.TYPE, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@ExtendWith(IsolationExtension.class)
public @interface CheckIsolation {
  /** The isolation that the history must have. */
  Isolation value() default Isolation.SERIALIZABLE;

  /** The level at which it must have it. */
  Level level() default Level.SERIALIZABLE;
}
