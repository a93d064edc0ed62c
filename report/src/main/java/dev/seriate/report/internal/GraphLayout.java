package dev.seriate.report.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Places boxes on a tall ring, which fits a narrow screen. Each curve then takes the bend, and each
 * label the spot, that covers the least.
 */
final class GraphLayout {
  private static final double COLUMN = 112;
  private static final double ROW = 104;
  private static final int SAMPLES = 40;
  private static final double[] BENDS = {0, 56, -56, 110, -110, 170, -170, 240, -240, 320, -320};
  private static final double[] SHARES = {0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82};

  /** Covering a box or a label is worse than covering any number of curves. */
  private static final double COVERED = 10_000;

  private final List<Box> boxes = new ArrayList<>();
  private final List<Curve> curves = new ArrayList<>();

  record Point(double x, double y) {
    Point towards(Point other, double share) {
      return new Point(x + (other.x - x) * share, y + (other.y - y) * share);
    }

    double distance(Point other) {
      return Math.hypot(other.x - x, other.y - y);
    }
  }

  record Box(Point centre, double halfWidth, double halfHeight) {
    double left() {
      return centre.x - halfWidth;
    }

    double top() {
      return centre.y - halfHeight;
    }

    boolean covers(Point point, double margin) {
      return Math.abs(point.x - centre.x) < halfWidth + margin
          && Math.abs(point.y - centre.y) < halfHeight + margin;
    }

    boolean overlaps(Box other) {
      return new Box(centre, halfWidth + other.halfWidth, halfHeight + other.halfHeight)
          .covers(other.centre, 2);
    }

    Point border(Point target) {
      return centre.towards(
          target,
          Math.min(
              (halfWidth + 3) / Math.abs(target.x - centre.x),
              (halfHeight + 3) / Math.abs(target.y - centre.y)));
    }
  }

  record Curve(Point start, Point control, Point end) {
    Point at(double share) {
      return start.towards(control, share).towards(control.towards(end, share), share);
    }

    long pointsIn(Box box, double margin) {
      return IntStream.rangeClosed(0, SAMPLES)
          .filter(i -> box.covers(at((double) i / SAMPLES), margin))
          .count();
    }
  }

  /** Adds the next of so many boxes, clockwise from the top. */
  Box addNode(int count, double halfWidth) {
    int place = boxes.size();
    int right = (count + 1) / 2;
    Point centre;
    if (count % 2 == 1 && place == 0) {
      centre = new Point(0, 0);
    } else if (count % 2 == 1) {
      centre =
          place < right
              ? new Point(COLUMN, place * ROW)
              : new Point(-COLUMN, (count - place) * ROW);
    } else {
      centre =
          place >= 1 && place <= right
              ? new Point(COLUMN, (place - 1) * ROW)
              : new Point(-COLUMN, (count - place) % count * ROW);
    }
    Box box = new Box(centre, halfWidth, 16);
    boxes.add(box);
    return box;
  }

  /** Adds a curve, once every node is there. Opposed ones both bend to their left, and so part. */
  Curve addCurve(Box from, Box to, boolean opposed) {
    Curve best = bent(from, to, 0);
    double least = Double.MAX_VALUE;
    for (double bend : BENDS) {
      Curve curve = bent(from, to, bend);
      double cost = Math.abs(bend) + (opposed && bend <= 0 ? 100 : 0);
      for (Box box : boxes) {
        cost += !box.equals(from) && !box.equals(to) && curve.pointsIn(box, 6) > 0 ? COVERED : 0;
      }
      for (Curve other : curves) {
        cost +=
            other.at(0.5).distance(curve.at(0.5)) < 24 && shareEnds(other, from, to) ? COVERED : 0;
      }
      if (cost < least) {
        least = cost;
        best = curve;
      }
    }
    curves.add(best);
    return best;
  }

  private static boolean shareEnds(Curve curve, Box a, Box b) {
    return (a.covers(curve.start, 4) && b.covers(curve.end, 4))
        || (b.covers(curve.start, 4) && a.covers(curve.end, 4));
  }

  private static Curve bent(Box from, Box to, double bend) {
    Point a = from.centre;
    Point b = to.centre;
    if (a.equals(b)) {
      double top = a.y - from.halfHeight - 3;
      return new Curve(
          new Point(a.x - 18, top),
          new Point(a.x, top - 70 - Math.abs(bend)),
          new Point(a.x + 18, top));
    }
    double share = bend / a.distance(b);
    Point middle = a.towards(b, 0.5);
    Point control = new Point(middle.x + (b.y - a.y) * share, middle.y - (b.x - a.x) * share);
    return new Curve(from.border(control), control, to.border(control));
  }

  /** Adds a label on its curve or else beside it, once every curve is there. */
  Box addLabel(Curve own, double halfWidth) {
    Box best = new Box(own.at(0.5), halfWidth, 9);
    double least = Double.MAX_VALUE;
    for (Point shift :
        List.of(
            new Point(0, 0),
            new Point(0, -13),
            new Point(0, 13),
            new Point(halfWidth + 3, 0),
            new Point(-halfWidth - 3, 0))) {
      for (double share : SHARES) {
        Point on = own.at(share);
        Box label = new Box(new Point(on.x + shift.x, on.y + shift.y), halfWidth, 9);
        double cost = 20 * Math.abs(share - 0.5) + (label.centre.equals(on) ? 0 : 10);
        cost += COVERED * boxes.stream().filter(label::overlaps).count();
        cost += label.covers(own.end, 10) ? 50 : 0;
        for (int i = 0; i < curves.size() && cost < least; i++) {
          Curve other = curves.get(i);
          cost +=
              other.equals(own)
                  ? 0
                  : 30 * other.pointsIn(label, 2) + (label.covers(other.end, 10) ? 50 : 0);
        }
        if (cost < least) {
          least = cost;
          best = label;
        }
      }
    }
    boxes.add(best);
    return best;
  }

  /** Returns the box around everything. */
  Box bounds() {
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    List<Box> all = new ArrayList<>(boxes);
    for (Curve curve : curves) {
      Arrays.stream(SHARES).forEach(share -> all.add(new Box(curve.at(share), 2, 2)));
    }
    for (Box box : all) {
      xs.accept(box.centre.x - box.halfWidth);
      xs.accept(box.centre.x + box.halfWidth);
      ys.accept(box.centre.y - box.halfHeight);
      ys.accept(box.centre.y + box.halfHeight);
    }
    return new Box(
        new Point((xs.getMin() + xs.getMax()) / 2, (ys.getMin() + ys.getMax()) / 2),
        (xs.getMax() - xs.getMin()) / 2 + 6,
        (ys.getMax() - ys.getMin()) / 2 + 6);
  }
}
