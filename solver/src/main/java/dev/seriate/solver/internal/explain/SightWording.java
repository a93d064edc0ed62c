package dev.seriate.solver.internal.explain;

import dev.seriate.history.Isolation;
import dev.seriate.history.Status;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.kernel.internal.Fact;
import dev.seriate.kernel.internal.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Puts an argument below serializable in terms of who sees whom. */
final class SightWording implements Wording {
  private final Recording core;
  private final Phrases phrases;
  private final Wording serial;
  private final boolean snapshots;

  SightWording(Recording core, Isolation isolation, Phrases phrases) {
    this.core = core;
    this.phrases = phrases;
    serial = new SerialWording(phrases);
    snapshots = isolation.includes(Isolation.PREFIX);
  }

  @Override
  public String step(Dependency step, String premises) {
    Rule rule = step.rule();
    String cited = Phrases.cited(premises);
    if (step.fact() instanceof Fact.From from) {
      return from.holds() || (!snapshots && rule.kind() == Rule.Kind.C_RULE)
          ? serial.step(step, premises)
          : denial(from, rule, cited);
    }
    String claim = claim(step.fact());
    return switch (rule.kind()) {
      case V_RULE -> claim + ": " + phrases.contest(rule) + contested(step, cited) + " (V-rule).";
      case CONFLICT -> claim + ": " + conflict(step) + cited + ".";
      case SEEN ->
          claim
              + ": "
              + seen(rule)
              + cited
              + ", so "
              + name(step.first())
              + " wrote first (V-rule).";
      case C_RULE, SHOWN, SESSION, TIME ->
          step.first() >= 0 && step.second() < 0
              ? claim + ", because " + link(step) + cited + "."
              : claim + ": " + evidence(rule) + cited + ".";
      default -> claim + ": " + evidence(rule) + cited + ".";
    };
  }

  private String contested(Dependency step, String cited) {
    Rule rule = step.rule();
    String writer = name(rule.of()[1]);
    if (step.precedesSource()) {
      return ". "
          + phrases.reader(rule)
          + " sees "
          + writer
          + cited
          + ", so "
          + writer
          + " wrote first";
    }
    return (rule.of()[0] == Fact.INITIAL ? "" : " after " + name(rule.of()[0])) + cited;
  }

  /** A transaction of unknown outcome has no snapshot, so nothing is said of what it sees. */
  private String conflict(Dependency step) {
    String earlier = name(step.first());
    String later = name(step.second());
    String both = "both write " + phrases.key(step.rule().read());
    if (core.status(step.first()) != Status.COMMITTED) {
      return both + ", and " + earlier + " precedes " + later;
    }
    return both
        + (step.second() < 0 ? ", so one must see the other" : "")
        + ", and "
        + earlier
        + " does not see "
        + later;
  }

  private String denial(Fact.From from, Rule rule, String cited) {
    int reader = core.owner(from.read());
    String denial = phrases.notFrom(from.read());
    if (from.source() == reader) {
      return denial + "itself, since it wrote that only later.";
    }
    String source = name(from.source());
    return denial
        + source
        + switch (rule.kind()) {
          case C_RULE -> ", which it does not see" + cited + " (C-rule).";
          case SEEN ->
              ". Suppose it did: "
                  + seen(rule)
                  + (rule.of()[0] == Fact.INITIAL ? "" : " after " + name(rule.of()[0]))
                  + cited
                  + ", which breaks V-rule.";
          default ->
              ": "
                  + phrases.wrote(rule.of()[1], from.read())
                  + " after "
                  + source
                  + ", and "
                  + name(reader)
                  + " sees "
                  + name(rule.of()[1])
                  + cited
                  + " (V-rule).";
        };
  }

  /** Says that a reader must see a writer, and why. */
  String mustSee(Chain chain) {

    return name(chain.reader())
        + " must see "
        + name(chain.writer())
        + ", because "
        + (chain.links().size() == 1
            ? link(chain.links().get(0))
            : Phrases.join(", and ", chain.links(), this::namedLink));
  }

  /** Gives the reason for one to see another, in a sentence that has just named the two. */
  private String link(Dependency link) {
    if (link.rule().kind() == Rule.Kind.C_RULE && core.isScanned(link.rule().read())) {
      return phrases.read(link.rule());
    }
    return link.rule().kind() == Rule.Kind.C_RULE
        ? "it read " + phrases.access(link.rule().read()) + " from it"
        : link.rule().kind() == Rule.Kind.SHOWN ? "it" + shown(link) : evidence(link.rule());
  }

  private String namedLink(Dependency link) {
    return switch (link.rule().kind()) {
      case C_RULE -> phrases.reading(link.rule().read(), link.first());
      case SHOWN -> name(link.second()) + shown(link);
      default -> evidence(link.rule());
    };
  }

  private String shown(Dependency link) {
    int read = link.rule().read();
    return " read "
        + phrases.access(read, link.first())
        + ", with the "
        + phrases.element(link.first(), read)
        + " that "
        + name(link.first())
        + " appended";
  }

  private String seen(Rule rule) {
    Chain chain = Chain.of(core, rule);
    Rule miss = chain.miss(core).rule();
    return mustSee(chain)
        + ". But "
        + (miss.kind() == Rule.Kind.MISSED ? phrases.without(miss) : phrases.contest(miss));
  }

  private String evidence(Rule rule) {
    return switch (rule.kind()) {
      case V_RULE -> phrases.contest(rule) + " (V-rule)";
      case SEEN -> seen(rule) + " (V-rule)";
      case CONFLICT -> "both write " + phrases.key(rule.read());
      default ->
          phrases.outright(
              new Rule(
                  rule.kind(), rule.reads(), Arrays.stream(rule.of()).map(Fact::owner).toArray()));
    };
  }

  @Override
  public String instance(Rule rule, List<Fact> alternatives) {
    if (rule.kind() == Rule.Kind.SOURCES) {
      return serial.instance(rule, alternatives);
    }
    List<String> left =
        alternatives.stream()
            .filter(fact -> fact instanceof Fact.Before)
            .map(fact -> claim(new Dependency(fact, rule, List.of(), false).fact()))
            .toList();
    if (left.isEmpty()) {
      return "This cannot all be so: " + evidence(rule) + ".";
    }
    return String.join(" or ", left)
        + (left.size() < alternatives.size() ? ", if " : ": ")
        + evidence(rule)
        + ".";
  }

  @Override
  public String cycle(List<Dependency> facts) {
    List<Integer> points = new ArrayList<>();
    for (Dependency fact : facts) {
      if (!fact.goesWithoutSaying()) {
        if (points.isEmpty() || points.get(points.size() - 1) != fact.first()) {
          points.add(fact.first());
        }
        points.add(fact.second());
      }
    }
    int first = points.get(0);
    if (points.get(points.size() - 1) != first) {
      points.add(first);
    }
    int commit = Math.max(first, points.get(1));
    int snapshot = Math.min(first, points.get(1));
    if (points.size() == 3 && commit >= 0 && snapshot < 0) {
      return Fact.owner(snapshot) == commit
          ? name(commit) + " sees its own later write"
          : name(snapshot) + " both sees " + name(commit) + " and does not";
    }
    return Phrases.join(" < ", points, p -> name(p) + (p < 0 ? "'s snapshot" : ""));
  }

  @Override
  public String split(Rule rule) {
    return switch (rule.kind()) {
      case CONFLICT ->
          name(rule.of()[0])
              + " and "
              + name(rule.of()[1])
              + " both write "
              + phrases.key(rule.read())
              + ", so the later must see the earlier, which leaves two cases.";
      case V_RULE ->
          phrases.contest(rule)
              + ". A reader sees no writer after its source (V-rule), which leaves these cases.";
      default -> evidence(rule) + ", which leaves these cases.";
    };
  }

  @Override
  public String suppose(Dependency assumed) {
    if (assumed.fact() instanceof Fact.From from && from.holds()) {
      return serial.suppose(assumed);
    }
    return claim(assumed.fact(), " sees ");
  }

  @Override
  public String claim(Fact fact) {
    return claim(fact, " must see ");
  }

  private String claim(Fact fact, String sees) {
    if (fact instanceof Fact.From from) {
      return phrases.seen(from.read())
          + (from.holds() ? "" : ", but not")
          + phrases.from(from.read())
          + name(from.source());
    }
    Fact.Before order = (Fact.Before) fact;
    String first = name(order.first());
    String second = name(order.second());
    boolean own = Fact.owner(order.first()) == Fact.owner(order.second());
    if (order.first() >= 0) {
      return order.second() >= 0
          ? first + " < " + second
          : second + sees + (own ? "itself" : first);
    }
    return order.second() >= 0
        ? first + " does not see " + (own ? "itself" : second)
        : first + "'s snapshot precedes " + second + "'s";
  }

  private String name(int point) {
    return phrases.name(Fact.owner(point));
  }
}
