package dev.seriate.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What callers may rely on in a type, as lines of the form "Type: fact". Inherited members count as
 * the type's own, so one may move up. It uses the JDK alone, to run as a source file on a release.
 */
final class PublicApi {
  private static final Pattern PUBLIC_CLASS =
      Pattern.compile("dev/seriate/(history|solver|protocols)/[\\w$]+\\.class");

  /** Callers switch over these without a default. */
  private static final Set<String> CLOSED =
      Set.of("dev.seriate.history.Level", "dev.seriate.solver.Result");

  private static final Set<String> OF_OBJECT =
      Set.of("equals(java.lang.Object)", "hashCode()", "toString()");

  private PublicApi() {}

  /** Prints the facts of the given jars, which must be on the class path too. */
  public static void main(String[] jars) throws IOException, ClassNotFoundException {
    Set<String> names = new TreeSet<>();
    for (String jar : jars) {
      try (ZipFile zip = new ZipFile(jar)) {
        zip.stream()
            .map(ZipEntry::getName)
            .filter(PUBLIC_CLASS.asMatchPredicate())
            .forEach(entry -> names.add(entry.replace(".class", "").replace('/', '.')));
      }
    }
    for (String name : names) {
      lines(Class.forName(name)).forEach(System.out::println);
    }
  }

  static List<String> lines(Class<?> type) {
    return facts(type).stream().map(fact -> type.getName() + ": " + fact).toList();
  }

  /** Returns the released lines that the loader's classes no longer honour. */
  static List<String> broken(List<String> released, ClassLoader loader) {
    return released.stream().filter(line -> !holds(line, loader)).toList();
  }

  private static boolean holds(String line, ClassLoader loader) {
    String[] parts = line.split(": ", 2);
    try {
      return facts(Class.forName(parts[0], false, loader)).stream()
          .anyMatch(now -> honours(now, parts[1], CLOSED.contains(parts[0])));
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static boolean honours(String now, String then, boolean closed) {
    if (then.startsWith("constants ") || then.startsWith("permits ")) {
      return now.equals(then) || (!closed && now.startsWith(then + " "));
    } else if (then.startsWith("requires ") && now.startsWith("requires ")) {
      return List.of(then.split(" ")).containsAll(List.of(now.split(" ")))
          || now.equals("requires nothing");
    }
    return now.equals(then);
  }

  private static Set<String> facts(Class<?> type) {
    Set<String> facts = new TreeSet<>();
    if (!isVisible(type)) {
      return facts;
    }
    String nested = Modifier.isStatic(type.getModifiers()) ? "static " : "";
    String kind = type.isInterface() ? "interface" : "class";
    facts.add(("is " + nested + kind + " " + variables(type.getTypeParameters())).strip());
    addShape(type, facts);
    for (Class<?> owner : ancestry(type)) {
      if (!owner.getModule().isNamed()) {
        addSupertypes(owner, facts);
        addMembers(type, owner, facts);
      }
    }
    return facts;
  }

  private static void addShape(Class<?> type, Set<String> facts) {
    if (type.isEnum()) {
      Stream<String> names = Stream.of(type.getEnumConstants()).map(c -> ((Enum<?>) c).name());
      facts.add("constants " + names.collect(joining(" ")));
    } else if (type.isSealed()) {
      facts.add("permits " + subtypes(type).map(Class::getSimpleName).collect(joining(" ")));
    } else if (type.isRecord()) {
      Stream<String> names = Stream.of(type.getRecordComponents()).map(RecordComponent::getName);
      facts.add(names.collect(joining(", ", "components (", ")")));
    }
    if (isExtensible(type)) {
      facts.add("is extensible");
    }
    if (!Modifier.isAbstract(type.getModifiers()) && type.getConstructors().length > 0) {
      facts.add("is instantiable");
    }
    if (type.isInterface() || isExtensible(type)) {
      String required =
          Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
              .filter(method -> Modifier.isAbstract(method.getModifiers()))
              .map(PublicApi::erasure)
              .filter(method -> !OF_OBJECT.contains(method))
              .distinct()
              .sorted()
              .collect(joining(" "));
      facts.add("requires " + (required.isEmpty() ? "nothing" : required));
    }
  }

  /**
   * Returns the subtypes as declared. The order in which javac permits them depends on which it met
   * first in any file, but it always lists a nest backwards.
   */
  private static Stream<Class<?>> subtypes(Class<?> sealed) {
    List<Class<?>> nest = List.of(sealed.getNestMembers());
    return Stream.of(sealed.getPermittedSubclasses())
        .sorted(
            Comparator.comparing((Class<?> type) -> -nest.indexOf(type))
                .thenComparing(Class::getName));
  }

  private static void addSupertypes(Class<?> owner, Set<String> facts) {
    Class<?> parent = owner.getSuperclass();
    if (parent != null && parent != Object.class && isVisible(parent)) {
      facts.add("extends " + owner.getGenericSuperclass().getTypeName());
    }
    for (int i = 0; i < owner.getInterfaces().length; i++) {
      if (isVisible(owner.getInterfaces()[i])) {
        facts.add("extends " + owner.getGenericInterfaces()[i].getTypeName());
      }
    }
  }

  private static void addMembers(Class<?> type, Class<?> owner, Set<String> facts) {
    for (Field field : owner.getDeclaredFields()) {
      String text = field.getGenericType().getTypeName() + " " + field.getName();
      add(field, text, facts);
      if (isVisible(field) && !Modifier.isFinal(field.getModifiers())) {
        facts.add("lets assign " + field.getName());
      }
    }
    if (owner == type) {
      for (Constructor<?> constructor : type.getDeclaredConstructors()) {
        add(constructor, signature(constructor, "new"), facts);
      }
    }
    for (Method method : owner.getDeclaredMethods()) {
      boolean isStatic = Modifier.isStatic(method.getModifiers());
      boolean inherited = !(isStatic && owner.isInterface());
      if (isVisible(method)
          && (owner == type || inherited)
          && !OF_OBJECT.contains(erasure(method))) {
        String head = method.getGenericReturnType().getTypeName() + " " + method.getName();
        add(method, signature(method, head), facts);
        if (isExtensible(type)
            && !owner.isInterface()
            && !isStatic
            && !Modifier.isFinal(method.getModifiers())) {
          facts.add("lets override " + erasure(method));
        }
      }
    }
  }

  private static void add(Member member, String text, Set<String> facts) {
    if (isVisible(member)) {
      int shown = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC;
      facts.add(Modifier.toString(member.getModifiers() & shown) + " " + text);
    }
  }

  private static String signature(Executable executable, String head) {
    Type[] thrown = executable.getGenericExceptionTypes();
    return (variables(executable.getTypeParameters()) + " " + head).strip()
        + "("
        + names(executable.getGenericParameterTypes(), ", ")
        + (executable.isVarArgs() ? " as varargs)" : ")")
        + (thrown.length == 0 ? "" : " throws " + names(thrown, ", "));
  }

  private static String erasure(Method method) {
    return method.getName() + "(" + names(method.getParameterTypes(), ",") + ")";
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> variable + " extends " + names(variable.getBounds(), " & "))
            .collect(joining(", ", "<", ">"));
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }

  private static Set<Class<?>> ancestry(Class<?> type) {
    Set<Class<?>> all = new LinkedHashSet<>(List.of(type));
    List<Class<?>> parents = new ArrayList<>(Arrays.asList(type.getInterfaces()));
    if (type.getSuperclass() != null) {
      parents.add(type.getSuperclass());
    }
    parents.forEach(parent -> all.addAll(ancestry(parent)));
    return all;
  }

  private static boolean isExtensible(Class<?> type) {
    return !type.isSealed()
        && !Modifier.isFinal(type.getModifiers())
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors()).anyMatch(PublicApi::isVisible));
  }

  private static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  private static boolean isVisible(Member member) {
    return isVisible(member.getModifiers()) && !member.isSynthetic();
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
