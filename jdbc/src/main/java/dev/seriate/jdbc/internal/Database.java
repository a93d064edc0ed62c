package dev.seriate.jdbc.internal;

import dev.seriate.history.internal.model.Remedy;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Where connections come from. */
public final class Database {
  private final String url;
  private final Properties login = new Properties();
  private final Secrets secrets;
  private final Driver driver;
  private List<String> initSql = List.of();

  /** Finds the driver for a URL, among those included and those in some jars. */
  public Database(
      String url, @Nullable String user, @Nullable String password, List<Path> driverJars) {
    this.url = url;
    secrets = new Secrets(List.of(url));
    if (user != null) {
      login.setProperty("user", user);
    }
    if (password != null) {
      login.setProperty("password", password);
      secrets.add(password);
    }
    if (url.startsWith("jdbc:postgresql:")) {
      // Its default is to wait for ever on a server that accepts and then says nothing.
      login.setProperty("loginTimeout", "20");
      // A statement that is prepared on the server stays in its session, which a pooler hands to
      // others.
      login.setProperty("prepareThreshold", "0");
    }
    driver = findDriver(driverJars);
  }

  /** Connects through a given driver. */
  Database(String url, Driver driver) {
    this.url = url;
    this.driver = driver;
    secrets = new Secrets(List.of(url));
  }

  private Driver findDriver(List<Path> jars) {
    try {
      URL[] urls = new URL[jars.size()];
      for (int i = 0; i < urls.length; i++) {
        if (!Files.isRegularFile(jars.get(i))) {
          throw new DatabaseException(
              jars.get(i) + ": no such file; expected the jar of a JDBC driver");
        }
        urls[i] = jars.get(i).toUri().toURL();
      }
      for (Driver candidate :
          ServiceLoader.load(
              Driver.class, new URLClassLoader(urls, Database.class.getClassLoader()))) {
        if (candidate.acceptsURL(url)) {
          return candidate;
        }
      }
    } catch (MalformedURLException | SQLException | ServiceConfigurationError | LinkageError e) {
      throw failure("cannot load a JDBC driver", e);
    }
    if (url.startsWith("jdbc:mysql:")) {
      throw new DatabaseException(
          "no JDBC driver takes this URL; write jdbc:mariadb: in place of jdbc:mysql: to use the included driver, or give "
              + Remedy.ADD_DRIVER.text());
    }
    throw new DatabaseException(
        "no JDBC driver takes this URL; expected one such as jdbc:postgresql://host/db, jdbc:mariadb://host/db or jdbc:h2:mem:db, or "
            + Remedy.ADD_DRIVER.text());
  }

  /** Sets the statements to run on each new connection. */
  public Database running(List<String> statements) {
    initSql = List.copyOf(statements);
    return this;
  }

  Connection connect() throws SQLException {
    Connection connection;
    try {
      connection = driver.connect(url, login);
    } catch (RuntimeException e) {
      // Some drivers meet a malformed URL with whatever their parser throws.
      throw new SQLException(
          "the driver cannot use this URL (" + e.getClass().getSimpleName() + ")", e);
    }
    if (connection == null) {
      throw new SQLException("the driver does not understand this URL");
    }
    for (String sql : initSql) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(sql);
      } catch (SQLException e) {
        Client.discard(connection);
        throw new SQLException(
            "the SQL for a new connection failed: " + e.getMessage(), e.getSQLState(), e);
      }
    }
    return connection;
  }

  /** Returns the settings that the database says it has. */
  public List<SqlIsolation> settings() {
    try (Connection connection = connect()) {
      DatabaseMetaData about = connection.getMetaData();
      List<SqlIsolation> settings = new ArrayList<>();
      for (SqlIsolation isolation : SqlIsolation.values()) {
        int level = Dialect.of(about).level(isolation);
        if (level >= 0 && about.supportsTransactionIsolationLevel(level)) {
          settings.add(isolation);
        }
      }
      return settings;
    } catch (SQLException e) {
      throw failure("cannot connect to the database", e);
    }
  }

  String mask(String message) {
    return secrets.mask(message);
  }

  DatabaseException failure(String doing, Throwable cause) {
    String advice =
        String.valueOf(cause.getMessage()).contains("RSA public key")
            ? "; for MySQL's default authentication, add sslMode=trust or allowPublicKeyRetrieval=true to the URL"
            : "";
    return new DatabaseException(doing + ": " + secrets.mask(cause.getMessage()) + advice);
  }
}
