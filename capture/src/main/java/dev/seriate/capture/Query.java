package dev.seriate.capture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.sf.jsqlparser.JSQLParserException;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.HexValue;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.update.Update;
import net.sf.jsqlparser.statement.update.UpdateSet;
import org.jspecify.annotations.Nullable;

/** What a statement reads and assigns, and the SQL that also reports the rows which it used. */
final class Query {
  private static final Pattern NO_DATA =
      Pattern.compile(
          "(?is)\\s*(begin|start|commit|end|rollback|abort|savepoint|release|set|reset|show|lock)\\b[^;]*;?\\s*|\\s*select\\b(?!.*\\bfrom\\b)[^(]*(\\b(nextval|currval|version|pg_\\w+)\\s*\\([^(]*)?");
  private static final Pattern QUERY_WORD = Pattern.compile("(?i)\\b(select|with)\\b");

  /** A table of the statement, and the columns that it uses. */
  record Source(Relation table, String alias, List<String> used) {}

  final String text;

  /** What is sent in its place. */
  String sent;

  /** Why its reads are not followed, or null. Its writes always are. */
  @Nullable String gap;

  /** Whether it is of a kind that touches rows. */
  final boolean counts;

  /** Whether the last column of its result holds the rows behind each row, and must be hidden. */
  boolean extraColumn;

  boolean changes;
  final List<Source> sources = new ArrayList<>();
  final Set<String> assigned = new HashSet<>();
  @Nullable Relation target;

  /**
   * The condition by which it chose among all rows of its one table, if that can be evaluated
   * again.
   */
  @Nullable String condition;

  List<Integer> conditionParameters = List.of();

  /** Whether the condition mentions nothing but the primary key. */
  boolean byKey;

  private final Schema schema;

  Query(String text, Schema schema, boolean mayRewrite) {
    this.text = text;
    this.schema = schema;
    sent = text;
    counts = !NO_DATA.matcher(text).matches();
    try {
      gap = counts ? analyse(mayRewrite) : null;
    } catch (JSQLParserException | RuntimeException e) {
      gap = "it could not be parsed";
    }
    if (gap != null) {
      sent = text;
      extraColumn = false;
      condition = null;
      sources.clear();
    }
  }

  private @Nullable String analyse(boolean mayRewrite) throws JSQLParserException {
    Object parsed = CCJSqlParserUtil.parse(text);
    long queries = QUERY_WORD.matcher(text).results().count();
    if (!bare(parsed.toString()).equals(bare(text))) {
      return "it could not be parsed exactly";
    } else if (parsed instanceof PlainSelect select) {
      return queries > 1
          ? "it has a subquery"
          : !mayRewrite ? "its result can be updated, or it is a call" : select(select);
    } else if (parsed instanceof Update update) {
      Mentions used = new Mentions();
      assign(update.getTable(), update.getUpdateSets(), used);
      return queries > 0 || update.getFromItem() != null
          ? "it reads other rows than it changes"
          : change(update.getTable(), update.getWhere(), used);
    } else if (parsed instanceof Delete delete) {
      return queries > 0 || (delete.getUsingList() != null && !delete.getUsingList().isEmpty())
          ? "it reads other rows than it changes"
          : change(delete.getTable(), delete.getWhere(), new Mentions());
    } else if (parsed instanceof Insert insert) {
      Mentions used = new Mentions();
      if (insert.getConflictAction() != null
          && insert.getConflictAction().getUpdateSets() != null) {
        assign(insert.getTable(), insert.getConflictAction().getUpdateSets(), used);
      }
      changes = true;
      return queries > 0 ? "it has a subquery" : addSource(insert.getTable(), used);
    }
    return "it is no plain SELECT, INSERT, UPDATE or DELETE";
  }

  /** The parser's spelling is sent, so it must be the same statement. */
  private static String bare(String sql) {
    return sql.replaceAll("(?s)/\\*.*?\\*/|\\s|;\\s*$", "").toLowerCase(Locale.ROOT);
  }

  private @Nullable Relation relation(FromItem item) {
    return item instanceof Table table
            && (table.getSchemaName() == null
                || Mentions.name(table.getSchemaName()).equals(schema.name))
        ? schema.tables.get(Mentions.name(table.getName()))
        : null;
  }

  private @Nullable String addSource(FromItem item, Mentions used) {
    Relation table = relation(item);
    if (table == null) {
      return "it uses a view, a function or a table that is not followed";
    }
    String alias = item.getAlias() != null ? item.getAlias().getName() : ((Table) item).getName();
    List<String> columns = new ArrayList<>(used.of(table, alias));
    // Any column says that the row is there, and the key says no more.
    columns.removeAll(table.primaryKey());
    sources.add(
        new Source(table, alias, columns.isEmpty() ? table.primaryKey().subList(0, 1) : columns));
    return null;
  }

  private void assign(Table table, List<UpdateSet> sets, Mentions used) {
    target = relation(table);
    for (UpdateSet set : sets) {
      set.getColumns().forEach(column -> assigned.add(Mentions.name(column.getColumnName())));
      set.getValues().forEach(used::add);
    }
  }

  private @Nullable String change(Table table, @Nullable Expression where, Mentions used) {
    changes = true;
    String problem = addSource(table, used.add(where));
    if (problem == null) {
      keepCondition(where);
    }
    return problem;
  }

  private void keepCondition(@Nullable Expression where) {
    Mentions mentions = new Mentions().add(where);
    String spelt = where == null ? "true" : where.toString();
    if (!mentions.calls
        && spelt.chars().filter(c -> c == '?').count() == mentions.parameters.size()) {
      condition = spelt;
      conditionParameters = mentions.parameters.stream().sorted().toList();
      Source source = sources.get(0);
      byKey =
          mentions.of(source.table, source.alias).equals(source.table.primaryKey())
              && spelt.matches("(?i)[\\w.\"]+ = [^ ]+( AND [\\w.\"]+ = [^ ]+)*");
    }
  }

  private @Nullable String select(PlainSelect select) {
    Mentions used = new Mentions();
    select.getSelectItems().forEach(item -> used.add(item.getExpression()));
    Objects.requireNonNullElse(
            select.getOrderByElements(),
            List.<net.sf.jsqlparser.statement.select.OrderByElement>of())
        .forEach(order -> used.add(order.getExpression()));
    boolean groups = select.getGroupBy() != null || select.getDistinct() != null;
    boolean merges = used.calls || groups || select.getHaving() != null;
    boolean limited =
        select.getLimit() != null || select.getOffset() != null || select.getFetch() != null;
    boolean locks = select.getForMode() != null;
    used.add(select.getWhere())
        .add(select.getHaving())
        .add(select.getGroupBy() == null ? null : select.getGroupBy().getGroupByExpressionList());
    List<FromItem> items = new ArrayList<>(Collections.singletonList(select.getFromItem()));
    for (Join join : Objects.requireNonNullElse(select.getJoins(), List.<Join>of())) {
      if (join.isLeft() || join.isRight() || join.isFull() || join.isOuter()) {
        return "it has an outer join";
      }
      join.getOnExpressions().forEach(used::add);
      items.add(join.getFromItem());
    }
    if (select.getIntoTables() != null || (merges && (limited || locks))) {
      return "it has functions or groups beside LIMIT or a lock, or INTO";
    }
    for (FromItem item : items) {
      String problem = addSource(item, used);
      if (problem != null) {
        return problem;
      }
    }
    if (items.size() == 1 && !limited && !select.isSkipLocked()) {
      keepCondition(select.getWhere());
    }
    // A HexValue is printed as it is given.
    String rows =
        sources.stream()
            .map(source -> Relation.describing(source.alias))
            .collect(Collectors.joining(", ", "jsonb_build_array(", ")::text"));
    if (merges) {
      select.setWhere(
          new HexValue(
              "("
                  + Objects.toString(select.getWhere(), "true")
                  + ") AND "
                  + schema.quoted
                  + ".seriate_saw("
                  + rows
                  + ")"));
    } else {
      select.addSelectItems(new HexValue(rows + " AS seriate_rows"));
      extraColumn = true;
    }
    sent = select.toString();
    return null;
  }
}
