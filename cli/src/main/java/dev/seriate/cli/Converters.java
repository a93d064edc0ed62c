package dev.seriate.cli;

import dev.seriate.history.Format;
import dev.seriate.history.Isolation;
import dev.seriate.history.Level;
import dev.seriate.history.internal.format.LevelNames;
import dev.seriate.jdbc.internal.SqlIsolation;
import dev.seriate.protocols.internal.ProtocolName;
import dev.seriate.solver.Engine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses option values in any letter case, and lists the choices when one is wrong. */
final class Converters {
  private Converters() {}

  static <T> T choose(String given, Map<String, T> choices) {
    T choice = choices.get(normal(given));
    if (choice == null) {
      throw new TypeConversionException(
          "expected one of " + String.join(", ", choices.keySet()) + ", found '" + given + "'");
    }
    return choice;
  }

  private static String normal(String given) {
    return given.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
  }

  private static Model model(String given, Map<String, Model> choices) {
    String name = Model.usualName(normal(given).replaceFirst("^:", ""));
    String advice = OtherModels.advice(name);
    if (advice != null) {
      throw new TypeConversionException(
          "'" + given + "' is a model of Elle's that is not checked; " + advice);
    }
    return choose(choices.containsKey(name) ? name : given, choices);
  }

  static <T> Map<String, T> byName(List<T> values) {
    Map<String, T> choices = new LinkedHashMap<>();
    for (T value : values) {
      choices.put(String.valueOf(value).toLowerCase(Locale.ROOT).replace('_', '-'), value);
    }
    return choices;
  }

  static Level level(String name) {
    return choose(name, levels());
  }

  static Map<String, Level> levels() {
    return LevelNames.all();
  }

  static final class ToLevel implements ITypeConverter<Level> {
    @Override
    public Level convert(String name) {
      return level(name);
    }
  }

  static final class ToIsolation implements ITypeConverter<Model> {
    @Override
    public Model convert(String name) {
      return model(name, Model.known());
    }
  }

  /** Takes the names of the levels too, each of which fixes its level. */
  static final class ToConsistencyModel implements ITypeConverter<Model> {
    @Override
    public Model convert(String name) {
      Map<String, Model> models = new LinkedHashMap<>(Model.known());
      levels()
          .forEach((key, level) -> models.put(key, new Model(key, Isolation.SERIALIZABLE, level)));
      // Elle's causal includes reading one's own writes; its causal-cerone does not.
      models.put("causal", new Model("causal", Isolation.CAUSAL, Level.SESSION));
      return model(name, models);
    }
  }

  static final class ToSkew implements ITypeConverter<Skew> {
    @Override
    public Skew convert(String text) {
      return Skew.parse(text);
    }
  }

  static final class ToEngine implements ITypeConverter<Engine> {
    @Override
    public Engine convert(String name) {
      return choose(name, byName(List.of(Engine.values())));
    }
  }

  static final class ToProtocol implements ITypeConverter<ProtocolName> {
    @Override
    public ProtocolName convert(String name) {
      return choose(name, byName(List.of(ProtocolName.values())));
    }
  }

  static final class ToSqlIsolation implements ITypeConverter<SqlIsolation> {
    @Override
    public SqlIsolation convert(String name) {
      return choose(name, byName(List.of(SqlIsolation.values())));
    }
  }

  static final class ToFormat implements ITypeConverter<Format> {
    @Override
    public Format convert(String name) {
      Map<String, Format> formats = byName(List.of(Format.values()));
      formats.put("bincode", Format.DBCOP);
      // The names that elle-cli uses.
      formats.put("edn", Format.JEPSEN_EDN);
      formats.put("json", Format.JEPSEN_JSON);
      return choose(name, formats);
    }
  }

  /** The content tells registers from lists, so a model is only checked to be one of those. */
  static final class ToModel implements ITypeConverter<String> {
    @Override
    public String convert(String name) {
      // Old releases of elle-cli put the checker's name first.
      String model = name.replaceFirst("^(elle|knossos|jepsen)-", "");
      String advice = OtherModels.workload(model);
      if (advice != null) {
        throw new TypeConversionException(advice);
      }
      return choose(
          model,
          byName(
              List.of(
                  "rw-register",
                  "list-append",
                  "cas-register",
                  "register",
                  "mutex",
                  "set",
                  "set-full")));
    }
  }
}
