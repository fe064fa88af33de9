package dev.tallyring.store.internal.write.commit;

import java.io.IOException;

/** What one commit does to the store: the steps of a {@link Rewrite}, of which one is a seal. */
public interface Change {
  void applyTo(Rewrite rewrite) throws IOException;
}
