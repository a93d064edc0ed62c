package dev.seriate.report.internal;

import dev.seriate.history.internal.format.Literals;
import dev.seriate.history.internal.model.Recording;
import dev.seriate.solver.CoreTable;
import dev.seriate.solver.Counterexample;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of a core on a page. What is folded opens on a click. */
final class OperationsTable {
  /** A fold names this many of its transactions. */
  private static final int MOST_NAMED = 200;

  private final Markup page;
  private final Recording core;
  private final CoreTable table;

  private OperationsTable(Markup page, Counterexample violation) {
    this.page = page;
    core = Recording.of(violation.core());
    table = violation.table();
  }

  static void add(Markup page, Counterexample violation) {
    int size = violation.core().transactions().size();
    page.add(
        "<section><h2>Operations <span class=\"aside\">in a %score of %d %s%s</span></h2>",
        violation.isMinimal() ? "minimal " : "",
        size,
        size == 1 ? "transaction" : "transactions",
        violation.isMinimal() ? "" : ", not minimal");
    new OperationsTable(page, violation).addTable();
    page.add("</section>\n");
  }

  private void addTable() {
    List<CoreTable.Row> rows = table.rows();
    List<CoreTable.Fold> folds = table.folds();
    page.add("<table id=\"operations\">\n");
    Stream.concat(
            rows.stream().map(CoreTable.Row::heading), folds.stream().map(CoreTable.Fold::heading))
        .distinct()
        .forEach(
            heading -> {
              heading.ifPresent(
                  text -> page.add("<tr><td colspan=\"2\" class=\"heading\">%s</td></tr>\n", text));
              rows.stream().filter(row -> row.heading().equals(heading)).forEach(this::addRow);
              folds.stream().filter(fold -> fold.heading().equals(heading)).forEach(this::addFold);
            });
    page.add(
        "</table><p class=\"aside\">r(x=1) reads 1 from the key x; w writes a key, and append adds to a list.%s</p>",
        core.scans().isEmpty()
            ? ""
            : " A scan has its condition, and then a row that it found, or \"no\" and a key that it did not; other rows are left out, and & goes on with the same scan.");
    if (!table.aliases().isEmpty()) {
      page.add("<dl id=\"aliases\" class=\"aside\">");
      table.aliases().forEach((alias, full) -> page.add("<dt>%s</dt><dd>%s</dd>", alias, full));
      page.add("</dl>");
    }
  }

  private void addRow(CoreTable.Row row) {
    page.add(
        "<tr><th data-link=\"t%d\">%s</th><td><div class=\"cells\"><div>", row.index(), row.name());
    int op = core.firstOp(row.index());
    for (String operation : row.operations()) {
      page.add("<code class=\"op\" data-link=\"o%d\">%s</code> ", op++, operation);
    }
    // The header has the path, so a row keeps only the file's name.
    String origin = Literals.printable(core.transaction(row.index()).origin().orElse(""));
    page.add(
        "</div><div class=\"aside remarks\" title=\"%s\">%s</div></div>",
        origin,
        row.remarks().stream()
            .map(
                remark ->
                    remark.equals(origin) ? origin.substring(origin.lastIndexOf('/') + 1) : remark)
            .collect(Collectors.joining(", ")));
    for (int i = 0; i < row.notes().size(); i++) {
      if (!row.notes().get(i).isEmpty()) {
        page.add(
            "<div class=\"aside notes\"><code>%s</code> %s</div>",
            row.operations().get(i), row.notes().get(i));
      }
    }
    page.add("</td></tr>\n");
  }

  private void addFold(CoreTable.Fold fold) {
    page.add(
        "<tr><td colspan=\"2\"><details class=\"fold aside\"><summary>%s</summary><code>%s%s</code></details></td></tr>\n",
        fold.label(),
        fold.indexes().stream()
            .limit(MOST_NAMED)
            .map(t -> Literals.spell(core.id(t)))
            .collect(Collectors.joining(", ")),
        fold.indexes().size() > MOST_NAMED ? ", …" : "");
  }
}
