package dev.seriate.apps;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.Table;
import java.util.List;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** A rota on Hibernate, with a write skew unless it is repaired. */
public final class Rota implements AutoCloseable {
  public static final String TABLES =
      "CREATE TABLE doctor (id int PRIMARY KEY, oncall boolean); INSERT INTO doctor VALUES (1, true), (2, true)";

  private final SessionFactory sessions;
  private final boolean repaired;
  private final Runnable pause;

  /** A row of the rota. */
  @Entity(name = "Doctor")
  @Table(name = "doctor")
  public static class Doctor {
    @Id int id;
    boolean oncall;
  }

  public Rota(DataSource source, boolean repaired, Runnable pause) {
    Configuration configuration = new Configuration().addAnnotatedClass(Doctor.class);
    configuration.getProperties().put("hibernate.connection.datasource", source);
    sessions = configuration.buildSessionFactory();
    this.repaired = repaired;
    this.pause = pause;
  }

  /** Takes a doctor off call if the other is on call, and otherwise puts them on. */
  public void swap(int id) {
    sessions.inTransaction(
        session -> {
          List<Doctor> all =
              session
                  .createQuery("from Doctor order by id", Doctor.class)
                  .setLockMode(repaired ? LockModeType.PESSIMISTIC_WRITE : LockModeType.NONE)
                  .getResultList();
          pause.run();
          Doctor doctor = all.get(id - 1);
          doctor.oncall = !doctor.oncall || !all.get(2 - id).oncall;
        });
  }

  @Override
  public void close() {
    sessions.close();
  }
}
