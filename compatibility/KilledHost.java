import dev.tallyring.store.Store;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;

/** Records into a store and dies, which leaves a journal that is not sealed. */
public final class KilledHost {
  public static void main(String[] args) {
    Instant now = Instant.parse("2024-03-01T11:30:00Z");
    long millis = now.toEpochMilli();
    Store store =
        Store.builder(Path.of(args[0])).clock(InstantSource.fixed(now)).withoutThread().open();
    store.counter("web", "status", "503", "page", "/new").add(40);
    store.gauge("took", "status", "503").record(7.5);
    store.flush();
    store.spans("busy", "page", "/p0").addAt(millis - 9_000, millis);
    store.counter("jobs", "name", "na\u00efve").addAt(millis - 86_400_000, 3);
    store.sync();
    Runtime.getRuntime().halt(0);
  }
}
