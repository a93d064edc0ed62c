package dev.seriate.jdbc.internal;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps passwords out of messages. Drivers like to quote the URL, or pieces of it. */
public final class Secrets {
  private static final Pattern IN_URL =
      Pattern.compile("(?i)(?:password\\w*|pwd)=([^&]+)|//[^/:@]*:(.+)@|:thin:[^/]+/(.+)@");

  /** A password this long is no part of another word by chance. */
  private static final int DISTINCTIVE_LENGTH = 12;

  private final List<String> hidden = new ArrayList<>();

  /** Hides the passwords inside some URLs or arguments. */
  public Secrets(List<String> urls) {
    for (int i = 1; i < urls.size(); i++) {
      // There is no such option, but people try it.
      if (urls.get(i - 1).matches("(?i)--?(p|pwd|password)")) {
        add(urls.get(i));
      }
    }
    for (String url : urls) {
      for (Matcher match = IN_URL.matcher(url); match.find(); ) {
        String password = match.group(match.group(1) != null ? 1 : match.group(2) != null ? 2 : 3);
        add(password);
        // Some drivers separate their settings by semicolons.
        add(password.split(";", -1)[0]);
        if (password.matches("([^%]|%\\p{XDigit}{2})*+")) {
          add(URLDecoder.decode(password, StandardCharsets.UTF_8));
        }
      }
    }
  }

  public void add(String password) {
    if (!password.isEmpty()) {
      hidden.add(password);
      hidden.sort(Comparator.comparing(String::length).reversed());
    }
  }

  /** Returns the first line of a message, with every password masked. */
  public String mask(@Nullable String message) {
    return maskAll(String.valueOf(message)).lines().findFirst().orElse("");
  }

  public String maskAll(String text) {
    String masked = text;
    if (!hidden.isEmpty()) {
      masked =
          masked.replaceAll(
              hidden.stream().map(Secrets::pattern).collect(Collectors.joining("|")), "***");
    }
    return masked;
  }

  /** Matches a short password only as a whole word; an address such as 127.0.0.1 is one word. */
  private static String pattern(String password) {
    String quoted = Pattern.quote(password);
    return password.length() >= DISTINCTIVE_LENGTH || !password.matches("[\\p{L}\\p{N}_]+")
        ? quoted
        : "(?<![\\p{L}\\p{N}_]|\\d\\.)" + quoted + "(?![\\p{L}\\p{N}_]|\\.\\d)";
  }
}
