package dev.seriate.capture;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExpressionVisitorAdapter;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.JdbcParameter;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import org.jspecify.annotations.Nullable;

/** The columns, parameters and functions in some expressions. */
final class Mentions extends ExpressionVisitorAdapter<Void> {
  /** Functions of one row that always give the same. */
  private static final Set<String> PLAIN =
      Set.of(
          "lower",
          "upper",
          "length",
          "abs",
          "mod",
          "coalesce",
          "nullif",
          "greatest",
          "least",
          "round",
          "cast",
          "any",
          "numeric",
          "varchar");

  private static final Pattern CALL = Pattern.compile("(\\w+|\"[^\"]+\")\\(");

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)\\b(current_\\w+|localtime\\w*|\\w*user)\\b|'(now|today|tomorrow|yesterday)'");

  /** Each column with its qualifier, which may be empty. "*" is all columns. */
  final Set<List<String>> columns = new HashSet<>();

  final List<Integer> parameters = new ArrayList<>();

  /** Whether there is an aggregate, or any other function that is not plain. */
  boolean calls;

  private int depth;

  static String name(@Nullable String written) {
    return written == null
        ? ""
        : written.startsWith("\"")
            ? written.substring(1, written.length() - 1).replace("\"\"", "\"")
            : written.toLowerCase(Locale.ROOT);
  }

  Mentions add(@Nullable Expression expression) {
    if (expression != null) {
      expression.accept(this, null);
      String text = expression.toString();
      // By the text, since the parser has classes of their own for some aggregates.
      calls |=
          CLOCK.matcher(text).find()
              || CALL.matcher(text)
                  .results()
                  .anyMatch(call -> !PLAIN.contains(name(call.group(1))));
    }
    return this;
  }

  @Override
  public <S> @Nullable Void visit(Column column, S context) {
    columns.add(
        List.of(
            name(column.getTable() == null ? null : column.getTable().getName()),
            name(column.getColumnName())));
    return null;
  }

  /** In count(*) it stands for no column. */
  @Override
  public <S> @Nullable Void visit(AllColumns all, S context) {
    if (depth == 0) {
      columns.add(List.of("", "*"));
    }
    return null;
  }

  @Override
  public <S> @Nullable Void visit(AllTableColumns all, S context) {
    columns.add(List.of(name(all.getTable().getName()), "*"));
    return null;
  }

  @Override
  public <S> @Nullable Void visit(JdbcParameter parameter, S context) {
    parameters.add(parameter.getIndex());
    return null;
  }

  @Override
  public <S> @Nullable Void visit(AnalyticExpression window, S context) {

    calls = true;
    return null;
  }

  @Override
  public <S> @Nullable Void visit(Function function, S context) {

    depth++;
    super.visit(function, context);
    depth--;
    return null;
  }

  /** Returns those of a table's columns that are mentioned. */
  List<String> of(Relation table, String alias) {
    return table.columns().stream()
        .filter(
            column ->
                Stream.of("", name(alias))
                    .anyMatch(
                        owner ->
                            columns.contains(List.of(owner, column))
                                || columns.contains(List.of(owner, "*"))))
        .toList();
  }
}
