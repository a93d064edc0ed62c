import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/**
 * Gathers the licence and notices of each third-party jar, without a network: the files in the jar,
 * and the texts of the licences that its POM names. A jar left without a text fails the build.
 */
final class Licenses {
  private static final Pattern LEGAL_FILE =
      Pattern.compile(
          "(?i)(?!.*\\.class$)(.*(licen[cs]e|notice|copying|copyright)[^/]*|about\\.html)");

  /**
   * Licences whose text is the same for everyone. MIT's, say, names the holder of the copyright.
   */
  private static final Map<String, String> STANDARD =
      Map.of(
          "Apache-2.0", "(?i).*apache.*2\\.0.*",
          "EPL-1.0", "(?i)(EPL|Eclipse Public License).*1\\.0.*",
          "LGPL-2.1", "(?i).*(LGPL|Lesser).*2\\.1.*",
          "MPL-2.0", "(?i)(MPL|Mozilla Public License).*2\\.0.*");

  private final Path repository;
  private final Path texts;
  private final Path target;

  private Licenses(Path repository, Path texts, Path target) {
    this.repository = repository;
    this.texts = texts;
    this.target = target;
  }

  /** Takes Maven's local repository, the folder of texts, the folder to fill, and a class path. */
  public static void main(String[] args) throws Exception {
    Licenses licenses = new Licenses(Path.of(args[0]), Path.of(args[1]), Path.of(args[2]));
    licenses.clear();
    Map<String, String> entries = new TreeMap<>();
    for (String entry : args[3].split(File.pathSeparator)) {
      String name = Path.of(entry).getFileName().toString();
      if (name.endsWith(".jar") && !name.startsWith("seriate-")) {
        entries.put(name, licenses.gather(Path.of(entry)));
      }
    }
    Files.writeString(
        licenses.target.resolve("THIRD-PARTY.txt"),
        "These jars in lib/ are other people's, and unchanged. The folder of each name has its licence\n"
            + "and notices. Their sources are on Maven Central and at the addresses below.\n\n"
            + String.join("\n", entries.values()));
  }

  private void clear() throws IOException {
    try (Stream<Path> old = Files.walk(Files.createDirectories(target))) {
      for (Path path : old.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  /** Fills a jar's folder, and returns its entry in the index. */
  private String gather(Path jar) throws Exception {
    String name = jar.getFileName().toString().replaceFirst("\\.jar$", "");
    Path folder = Files.createDirectories(target.resolve(name));
    boolean covered = extract(jar, folder);
    List<Element> poms = lineage(jar.resolveSibling(name + ".pom"));
    Path own = texts.resolve(text(poms.get(0), "artifactId") + ".txt");
    if (Files.exists(own)) {
      Files.copy(own, folder.resolve(own.getFileName()));
      covered = true;
    }
    StringBuilder entry = new StringBuilder(name + ".jar\n");
    for (Element url : inherited(poms, "url")) {
      entry.append("  Project: ").append(url.getTextContent().strip()).append('\n');
    }
    for (Element license : inherited(poms, "licenses", "license")) {
      entry.append("  Licence: " + text(license, "name") + " <" + text(license, "url") + ">\n");
      for (Map.Entry<String, String> standard : STANDARD.entrySet()) {
        if (text(license, "name").matches(standard.getValue())) {
          String file = standard.getKey() + ".txt";
          Files.write(folder.resolve(file), Files.readAllBytes(texts.resolve(file)));
          covered = true;
        }
      }
    }
    if (!covered) {
      throw new IOException("no licence text for " + entry + "Put it in " + own);
    }
    return entry.toString();
  }

  /** Copies the jar's legal files, and returns whether its own licence is among them. */
  private static boolean extract(Path jar, Path folder) throws IOException {
    boolean licensed = false;
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (LEGAL_FILE.matcher(entry.getName()).matches()) {
          String name = entry.getName().replace("META-INF/", "").replaceAll("[/\\\\]", "_");
          try (InputStream in = zip.getInputStream(entry)) {
            Files.write(folder.resolve(name), in.readAllBytes());
          }
          licensed |= name.matches("(?i)(licen[cs]e|copying)(\\.\\w+)?");
        }
      }
    }
    return licensed;
  }

  /** Returns a POM, then its parent, and so on. */
  private List<Element> lineage(Path file) throws Exception {
    Element pom =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(file.toFile())
            .getDocumentElement();
    List<Element> poms = new ArrayList<>(List.of(pom));
    for (Element parent : children(pom, "parent")) {
      String artifact = text(parent, "artifactId");
      String version = text(parent, "version");
      Path group = repository.resolve(text(parent, "groupId").replace('.', '/'));
      poms.addAll(
          lineage(group.resolve(Path.of(artifact, version, artifact + "-" + version + ".pom"))));
    }
    return poms;
  }

  private static List<Element> inherited(List<Element> poms, String... path) {
    for (Element pom : poms) {
      List<Element> found = List.of(pom);
      for (String name : path) {
        found = found.stream().flatMap(element -> children(element, name).stream()).toList();
      }
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private static String text(Element element, String child) {
    List<Element> found = children(element, child);
    return found.isEmpty() ? "" : found.get(0).getTextContent().strip();
  }

  private static List<Element> children(Element element, String name) {
    List<Element> children = new ArrayList<>();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child && child.getTagName().equals(name)) {
        children.add(child);
      }
    }
    return children;
  }
}
