package dev.tallyring.store;

/** A store cannot be opened for writing, because another writer has it. The message says which. */
public final class StoreLockedException extends StoreException {
  private static final long serialVersionUID = 1;

  /** The store is taken, as {@code message} explains. */
  public StoreLockedException(String message) {
    super(message);
  }
}
