package dev.seriate.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GzipTest {
  private static byte[] zipped(byte[] bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }

  private static byte[] joined(byte[] first, byte[] second, int count) {
    byte[] all = Arrays.copyOf(first, first.length + count);
    System.arraycopy(second, 0, all, first.length, count);
    return all;
  }

  static Stream<byte[]> histories() {
    ByteBuffer bincode = ByteBuffer.allocate(107).order(ByteOrder.LITTLE_ENDIAN).position(64);
    bincode
        .putLong(1)
        .putLong(1)
        .putLong(1)
        .put((byte) 1)
        .putLong(1)
        .putLong(1)
        .putShort((short) 0x101);
    ByteBuffer cobra =
        ByteBuffer.allocate(18).put((byte) 'S').putLong(1).put((byte) 'C').putLong(1);
    Stream<String> texts =
        Stream.of(
            "{'id':1,'ops':[['w',1,1]]}~",
            "{'id':1,'ops':[]}" + "~".repeat(300_000),
            "[{'id':1,'ops':[]}]",
            "t1: w(x=1)~",
            "txn,op,key,value~1,w,x,1~",
            "w(1,1,1,1)~",
            "w(1,1,1,1)~".repeat(30_000),
            "[x:=1]~",
            "[[{'events':[['w',1,1]],'committed':true}]]",
            "{'data':[[{'events':[['w',1,1]],'committed':true}]]}",
            "{:type :ok :process 0 :f :txn :value [[:w 1 1]]}~",
            "Title~{:type :ok :process 0 :value [[:w 1 1]]}~",
            "[{'type':'ok','process':0,'value':[['w',1,1]]}]",
            "0 :ok :txn [[:w 1 1]]~",
            "T1 = {:type :ok :process 0 :value [[:w 1 1]]}~");
    return Stream.concat(
        Stream.of(bincode.array(), cobra.array()),
        texts.map(
            text -> text.replace('\'', '"').replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("histories")
  void aLaterMemberIsReadWholeOrRefused(byte[] history) throws IOException {
    byte[] first = zipped(history);
    byte[] second = zipped(new byte[0]);
    for (byte[] rest : List.of(second, new byte[3], new byte[600], new byte[] {'\n'})) {
      assertThat(JepsenTexts.read(joined(first, rest, rest.length)).transactions()).hasSize(1);
    }
    for (int count = 1; count < second.length; count++) {
      byte[] cut = joined(first, second, count);
      assertThatThrownBy(() -> JepsenTexts.read(cut), "%d bytes", count)
          .isInstanceOf(InvalidHistoryException.class)
          .hasMessageContaining("cut off");
    }
    second[1] = 0;
    assertThatThrownBy(() -> JepsenTexts.read(joined(first, second, second.length)))
        .isInstanceOf(InvalidHistoryException.class)
        .hasMessageContaining("damaged");
  }
}
