package dev.seriate.workloads.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** What clients do with a store whose keys all start as null. In each of these, values repeat. */
public enum Application {
  /** Transfers of 1 to 5 between two accounts, and audits of five. */
  BANK {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      if (random.nextInt(5) == 0) {
        Arrays.stream(distinct(5, keys, random)).forEach(t::read);
        return;
      }
      int[] accounts = distinct(2, keys, random);
      int from = t.readNumber(accounts[0]);
      int to = t.readNumber(accounts[1]);
      int amount = 1 + random.nextInt(5);
      t.writeNumber(accounts[0], from - amount);
      t.writeNumber(accounts[1], to + amount);
    }
  },
  /** Doctors in pairs: one goes off call only while the other is on. */
  ON_CALL {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      int doctor = random.nextInt(keys / 2 * 2);
      boolean off = t.read(doctor) != null;
      boolean partnerOff = t.read(doctor ^ 1) != null;
      if (off || !partnerOff) {
        t.write(doctor, off ? null : "off");
      }
    }
  },
  /**
   * Orders are placed, paid, shipped and cleared; placing one counts, modulo ten, on a further key.
   */
  ORDERS {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      int order = random.nextInt(keys);
      Object state = t.read(order);
      if (state == null) {
        int counter = keys + random.nextInt(keys / 5 + 1);
        int count = t.readNumber(counter);
        t.write(order, "placed");
        t.writeNumber(counter, (count + 1) % 10);
      } else {
        t.write(order, state.equals("placed") ? "paid" : state.equals("paid") ? "shipped" : null);
      }
    }
  },
  /** Reads three settings, and blindly sets three to values from 1 to 5. */
  SETTINGS {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      Arrays.stream(distinct(3, keys, random)).forEach(t::read);
      for (int key : distinct(3, keys, random)) {
        t.write(key, 1 + random.nextInt(5));
      }
    }
  },
  /**
   * Counters that go up and down by one, are looked at in pairs, and now and then are blindly
   * reset.
   */
  COUNTERS {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      int counter = random.nextInt(keys);
      int draw = random.nextInt(20);
      if (draw == 0) {
        t.writeNumber(counter, 0);
      } else if (draw < 5) {
        Arrays.stream(distinct(2, keys, random)).forEach(t::read);
      } else {
        t.writeNumber(counter, t.readNumber(counter) + (draw < 14 ? 1 : -1));
      }
    }
  },
  /** Ring buffers, each a head, a tail and four slots, that hold three kinds of job. */
  QUEUES {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      int slots = 4;
      int queue = (slots + 2) * random.nextInt(keys / (slots + 2));
      boolean put = random.nextBoolean();
      int pointer = put ? queue + 1 : queue;
      int position = t.readNumber(pointer);
      int slot = queue + 2 + position;
      if (put == (t.read(slot) == null)) {
        t.write(slot, put ? 1 + random.nextInt(3) : null);
        t.writeNumber(pointer, (position + 1) % slots);
      }
    }
  },
  /**
   * A basket of up to three items is sold if all are in stock; otherwise what is short is
   * restocked.
   */
  INVENTORY {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      int[] items = distinct(1 + random.nextInt(3), keys, random);
      int[] stock = Arrays.stream(items).map(t::readNumber).toArray();
      int wanted = 1 + random.nextInt(2);
      boolean sold = Arrays.stream(stock).allMatch(count -> count >= wanted);
      for (int i = 0; i < items.length; i++) {
        if (sold || stock[i] < wanted) {
          t.writeNumber(items[i], stock[i] + (sold ? -wanted : 10));
        }
      }
    }
  },
  /**
   * A client takes a free lock, or flips the flag that its own guards and frees it. A lease may
   * expire.
   */
  LOCKS {
    @Override
    void run(Attempt t, int session, int keys, SplittableRandom random) {
      int lock = 2 * random.nextInt(keys / 2);
      Object owner = t.read(lock);
      if (owner == null) {
        t.write(lock, session);
      } else if (owner.equals(session)) {
        t.writeNumber(lock + 1, 1 - t.readNumber(lock + 1));
        t.write(lock, null);
      } else if (random.nextInt(4) == 0) {
        t.write(lock, null);
      }
    }
  };

  /** The fewest keys on which every application can run: one queue's. */
  static final int LEAST_KEYS = 6;

  /** Runs one transaction of a session. */
  abstract void run(Attempt t, int session, int keys, SplittableRandom random);

  private static int[] distinct(int count, int keys, SplittableRandom random) {
    return random.ints(0, keys).distinct().limit(count).toArray();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
