package dev.seriate.history;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** A small file of each format. */
final class Samples {
  private Samples() {}

  static byte[] of(Format format) {
    return switch (format) {
      case COBRA -> cobra();
      case DBCOP -> dbcop();
      case JSONL ->
          text(
              """
          {"id": "t1", "session": "é", "ops": [["w", "ключ", 1]]}
          {"id": "t2", "status": "aborted", "ops": [["r", "ключ", 1], ["append", "l", 2]]}
          """);
      case TEXT ->
          text("t1 [session=é]: w(ключ=1)\nt2 [status=aborted]: r(ключ from t1) append(l=2)\n");
      case DBCOP_TEXT -> text("// a comment\n[x:=9]! [x==0]\n---\n[x==? y:=0] [y==0 y:=12345]\n");
      case CSV ->
          text(
              "txn,session,op,key,value,status\nt1,é,w,ключ,1,\nt2,,r,ключ,1,aborted\nt2,,append,l,2,aborted\nt3,,r,l,\"[]\",\"\"\n");
      case PLUME -> text("w(5,9,1,3)\nw(5,8,0,-1)\nr(5,9,1,3)\n");
      case DBCOP_JSON ->
          text(
              """
          {"params": {"id": 0}, "data": [
          [{"events": [{"Write": {"variable": 5, "version": 9}}], "committed": false}],
          [{"events": [{"Read": {"variable": 5, "version": null}}], "committed": true}]]}
          """);
      case JEPSEN_EDN ->
          text(
              """
          ; a comment
          {:type :invoke, :process 0, :value [[:append :é 1] [:r :é nil]]}
          {:type :info, :process :nemesis, :value #{"n1" "}"}}
          {:type :invoke, :process 1, :value [[:append :é 2]]}
          {:type :ok, :process 0, :value [[:append :é 1] [:r :é [1]]]}
          """);
      case JEPSEN_JSON ->
          text(
              """
          [{"type": "invoke", "process": 0, "value": [["append", "é", 1], ["r", "é", null]]},
          {"type": "info", "process": "nemesis", "value": null},
          {"type": "invoke", "process": 1, "value": [["append", "é", 2]]},
          {"type": "ok", "process": 0, "value": [["append", "é", 1], ["r", "é", [1]]]}]
          """);
    };
  }

  private static byte[] text(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static byte[] cobra() {
    ByteBuffer log = ByteBuffer.allocate(152);
    log.put((byte) 'S').putLong(7).put((byte) 'W').putLong(1).putLong(5).putLong(9);
    log.put((byte) 'R')
        .putLong(0xbebeebeeL)
        .putLong(3)
        .putLong(6)
        .putLong(4)
        .put((byte) 'C')
        .putLong(7);
    log.put((byte) 'S').putLong(8).put((byte) 'R').putLong(7).putLong(1).putLong(5).putLong(9);
    return log.put((byte) 'W').putLong(2).putLong(5).putLong(9).put((byte) 'C').putLong(8).array();
  }

  private static byte[] dbcop() {
    ByteBuffer file =
        ByteBuffer.allocate(152)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(new byte[64])
            .putLong(1)
            .putLong(2);
    file.putLong(1).put((byte) 1).putLong(5).putLong(9).put((byte) 1).put((byte) 0);
    file.putLong(2).put((byte) 0).putLong(5).putLong(0).put((byte) 1);
    return file.put((byte) 1).putLong(5).putLong(1).put((byte) 0).put((byte) 1).array();
  }
}
