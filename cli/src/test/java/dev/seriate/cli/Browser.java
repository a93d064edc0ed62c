package dev.seriate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.seriate.history.internal.model.JsonTrees;
import java.io.BufferedReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Headless Chromium, driven over the few WebDriver calls that the tests need. */
final class Browser implements AutoCloseable {
  private final HttpClient http =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final Process driver;
  private String base;

  Browser(Path profile) throws Exception {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1300,900",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    Map<String, Object> options = Map.of("binary", Tools.find("chromium"), "args", flags);
    driver =
        new ProcessBuilder(Tools.find("chromedriver"), "--port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    BufferedReader log = driver.inputReader();
    base =
        "http://127.0.0.1:"
            + log.lines()
                .filter(line -> line.contains("started successfully"))
                .findFirst()
                .orElseThrow()
                .replaceAll("\\D", "")
            + "/session";
    base +=
        "/"
            + ((Map<?, ?>)
                    call(
                        "",
                        Map.of(
                            "capabilities",
                            Map.of("alwaysMatch", Map.of("goog:chromeOptions", options)))))
                .get("sessionId");
  }

  private Object call(String path, Object body) throws Exception {
    HttpResponse<String> response =
        http.send(
            HttpRequest.newBuilder(URI.create(base + path))
                .POST(HttpRequest.BodyPublishers.ofString(JsonTrees.write(body)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JsonTrees.parseObject(response.body()).get("value");
  }

  void open(Path page) throws Exception {
    call("/url", Map.of("url", page.toUri().toString()));
  }

  /** Returns the text of each element that a selector finds. */
  List<String> texts(String selector) throws Exception {
    Object found =
        call(
            "/execute/sync",
            Map.of(
                "script",
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
                "args",
                List.of(selector)));
    return ((List<?>) found).stream().map(String::valueOf).toList();
  }

  /** Lays pages out as a screen of that width does. */
  void setWidth(int pixels) throws Exception {
    call(
        "/goog/cdp/execute",
        Map.of(
            "cmd",
            "Emulation.setDeviceMetricsOverride",
            "params",
            Map.of("width", pixels, "height", 800, "deviceScaleFactor", 1, "mobile", false)));
  }

  Object evaluate(String script) throws Exception {
    return call("/execute/sync", Map.of("script", script, "args", List.of()));
  }

  void pointAt(String selector) throws Exception {
    Map<String, Object> move =
        Map.of(
            "type",
            "pointerMove",
            "x",
            0,
            "y",
            0,
            "origin",
            call("/element", Map.of("using", "css selector", "value", selector)));
    call(
        "/actions",
        Map.of(
            "actions",
            List.of(Map.of("type", "pointer", "id", "mouse", "actions", List.of(move)))));
  }

  void press(char key) throws Exception {
    List<Object> strokes =
        List.of(
            Map.of("type", "keyDown", "value", "" + key),
            Map.of("type", "keyUp", "value", "" + key));
    call(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "key", "id", "keyboard", "actions", strokes))));
  }

  @Override
  public void close() throws Exception {
    try {
      http.send(
          HttpRequest.newBuilder(URI.create(base)).DELETE().build(),
          HttpResponse.BodyHandlers.discarding());
    } finally {
      driver.destroy();
    }
  }
}
