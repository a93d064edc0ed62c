package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionsTest {
  private static History read(String text) {
    return new HistoryReader()
        .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "in");
  }

  @Test
  void arraysCompareByElementWithAPrefixFirst() {
    Condition rooms = Condition.all().keys(List.of("room"), List.of("room", 10));
    assertThat(Stream.of(List.of("room"), List.of("room", 9), List.of("room", 9, "x")))
        .allMatch(key -> rooms.matches(key, 1));
    assertThat(Stream.of(List.of(), List.of("room", 10, 0), List.of("room", "9"), "room"))
        .noneMatch(key -> rooms.matches(key, 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "values 60..70|no value is a number",
        "mod 2 = 0|no value is an integer",
        "keys a..z|no key is a string",
        "keys [room, a]..[room, z]|no key is an array that starts with a string and a string",
        "fields {seat: 1..}|no value has a field \"seat\" that is a number",
        "fields {seats: a..}|no value has a field \"seats\" that is a string",
        "keys 0..9, fields {seats: 64}|no value in its range of keys is an object",
        "where p|none of the versions that are listed",
        "keys [room, 7]..[room, 9], fields {seats: 1}|",
        "keys [a, x]..[z, x]|",
        "values y..z|"
      })
  void aConditionOfAnotherTypeDrawsAWarning(String condition, String why) {
    List<String> warnings =
        read("t0: where(p: \"1\"=x)\nt1: w(`[\"room\", 4]`=`{\"seats\": 64}`) w(1=x)\nt2: scan("
                + condition
                + ":)\nt3: scan("
                + condition
                + ":)")
            .warnings();
    assertThat(warnings)
        .hasSize(why == null ? 0 : 1)
        .allMatch(warning -> warning.startsWith("in:3") && warning.contains(why));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'p': []}|{'where': 'q'}|in:2: transaction 1: expected a condition that the history declares",
        "{'p': []}|{'where': 1}|in:2: expected the name of a condition",
        "{'p': [[1]]}|{}|in:1: expected a pair",
        "{'p': [[null, 1]]}|{}|in:1: expected a pair",
        "{'p': 1}|{}|in:1: expected an array",
        "[]|{}|in:1: expected an object",
        "{}|{'fields': [1, 2]}|in:2: expected an object",
        "{}|{'fields': {'room': 7}}|in:2: expected two bounds"
      })
  void badConditionsAreRefused(String declared, String condition, String why) {
    String text =
        "{'conditions': " + declared + "}\n{'id': 1, 'ops': [['scan', " + condition + ", []]]}\n";
    assertThatThrownBy(() -> read(text.replace('\'', '"')))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageStartingWith(why);
  }

  @Test
  void aPredicateSeesOnlyWhatMeetsTheRestOfItsCondition() {
    Condition big =
        Condition.where("big", (key, value) -> ((Value.Int) value).value() > 5).keys(1, 9);
    History history =
        History.builder()
            .initial(1, 7)
            .transaction("a")
            .scan(big, Map.of())
            .write("name", "x")
            .write(2, 3)
            .delete(1)
            .write(3, 8)
            .build();
    assertThat(history.conditions().get("big"))
        .map(List::toString)
        .containsExactlyInAnyOrder("[1, 7]", "[3, 8]");
  }

  @Test
  void predicatesOfOneNameMustAgree() {
    HistoryBuilder builder = History.builder().initial(1, 7);
    Stream.of(7, 8)
        .forEach(
            n ->
                builder
                    .transaction(n)
                    .scan(
                        Condition.where("is n", (key, value) -> value.equals(Value.of(n))),
                        Map.of()));
    assertThatThrownBy(builder::build).hasMessageContaining("disagree on 1 = 7");
  }

  @Test
  void aKeyThatOnlyBoundsNameHasNoRow() {
    byte[] text = "t1: scan(keys 1: none) r(2=0)".getBytes(StandardCharsets.UTF_8);
    History history = new HistoryReader().withInitial(0).read(new ByteArrayInputStream(text), "in");
    assertThat(history.initialValues()).containsOnlyKeys(Value.of(2));
  }
}
