package dev.seriate.jdbc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
  @ParameterizedTest
  @CsvSource({
    "a,cannot parse x?password=a&b,cannot parse x?password=***&b",
    "1,//me:1@127.0.0.1:5431,//me:***@127.0.0.1:5431",
    "postgres,jdbc:postgresql: 'postgres',jdbc:postgresql: '***'",
    "a$b,xa$by,x***y",
    "averylongsecret,xaverylongsecrety,x***y"
  })
  void aPasswordIsMaskedAndOtherWordsAreKept(String password, String message, String masked) {
    assertThat(new Secrets(List.of("jdbc:x?password=" + password)).mask(message)).isEqualTo(masked);
  }
}
