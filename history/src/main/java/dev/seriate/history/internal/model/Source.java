package dev.seriate.history.internal.model;

/**
 * A file that transactions were read from.
 *
 * @param name the path as the user gave it
 * @param binary whether places in it are byte offsets, not lines
 */
public record Source(String name, boolean binary) {
  /** Describes a line or byte offset of this file. */
  public String at(long place) {
    return binary ? name + ", byte " + place : name + ":" + place;
  }
}
