package dev.tallyring.store.internal.run;

import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.ByteWriter;
import dev.tallyring.store.internal.io.Sink;
import java.io.IOException;

/** Somewhere to put runs that are needed only for a while. */
public interface Spill extends Sink {
  /** Opens the run that was just written, and is {@code length} bytes long. */
  SortedRun lastRun(long length) throws IOException;

  /** A spill on the heap. Each run gets an array of its own, which goes with it. */
  static Spill onHeap() {
    ByteWriter pending = new ByteWriter();
    return new Spill() {
      @Override
      public long size() {
        return pending.size();
      }

      @Override
      public void append(ByteWriter bytes) {
        pending.put(bytes.array(), bytes.size());
      }

      @Override
      public SortedRun lastRun(long length) {
        ByteSource bytes = ByteSource.of("memory", pending.toArray(), pending.size());
        pending.clear();
        return new SortedRun(bytes, 0, length);
      }
    };
  }
}
