package dev.tallyring.store;

import dev.tallyring.store.internal.StoreBuilder;
import dev.tallyring.store.internal.io.ByteSource;
import dev.tallyring.store.internal.io.Disk;
import dev.tallyring.store.internal.io.FileType;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A directory on the heap that promises no more than {@link Disk} does. A test watches each step,
 * and there lets it fail, or asks what a kill or a power cut would leave. For one thread at a time.
 */
final class SimulatedDisk implements Disk {
  enum Action {
    LIST,
    OPEN,
    CREATE,
    WRITE,
    SYNC,
    RENAME,
    DELETE,
    SYNC_DIRECTORY
  }

  record Step(Action action, String name) {
    boolean changesDisk() {
      return action != Action.LIST && action != Action.OPEN;
    }

    boolean is(Action wanted, String suffix) {
      return action == wanted && name.endsWith(suffix);
    }
  }

  interface Watcher {
    /** Called before each step, which fails if this throws. */
    void before(Step step) throws IOException;
  }

  private final Map<String, SimulatedFile> files = new TreeMap<>();

  /** What each name has stood for since the directory was last synced; null for no file. */
  private final Map<String, List<SimulatedFile>> unsyncedNames = new TreeMap<>();

  private final List<String> openFiles = new ArrayList<>();
  private Watcher watcher = step -> {};
  private Predicate<Step> skippedSyncs = step -> false;
  private byte[] deletedJournal = {};
  private boolean locked;
  private int writers;
  private long writtenBytes;

  /** Settings for a store on this disk that does nothing unless it is called. */
  StoreBuilder builder(InstantSource clock) {
    return new StoreBuilder(this).clock(clock).withoutThread();
  }

  void watch(Watcher next) {
    watcher = next;
  }

  /** Lets some syncs do nothing, as if the store had left them out. */
  void skipSyncs(Predicate<Step> skipped) {
    skippedSyncs = skipped;
  }

  /** A name for each descriptor and map that is not given back yet. */
  List<String> openFiles() {
    return List.copyOf(openFiles);
  }

  List<String> names() {
    return List.copyOf(files.keySet());
  }

  byte[] content(String name) {
    return files.get(name).content().clone();
  }

  /** Replaces a file behind the store's back, or with null removes it. */
  void plant(String name, byte[] content) {
    files.compute(name, (same, old) -> content == null ? null : new SimulatedFile(content));
  }

  /** A copy as the next process would find it: the page cache is there, and still not synced. */
  SimulatedDisk afterKill() {
    Map<SimulatedFile, SimulatedFile> copies = new HashMap<>();
    UnaryOperator<SimulatedFile> copy =
        file -> file == null ? null : copies.computeIfAbsent(file, SimulatedFile::copy);
    SimulatedDisk next = new SimulatedDisk();
    files.forEach((name, file) -> next.files.put(name, copy.apply(file)));
    unsyncedNames.forEach(
        (name, past) ->
            next.unsyncedNames.put(name, new ArrayList<>(past.stream().map(copy).toList())));
    next.deletedJournal = deletedJournal;
    next.skippedSyncs = skippedSyncs;
    return next;
  }

  /** A copy in which each unsynced name, regardless of the others, has any of its meanings. */
  SimulatedDisk afterPowerCut(Random random) {
    Map<String, SimulatedFile> left = new TreeMap<>(files);
    unsyncedNames.forEach((name, past) -> left.put(name, past.get(random.nextInt(past.size()))));
    left.values().removeIf(Objects::isNull);
    byte[] freedBlocks = random.nextBoolean() ? deletedJournal : new byte[0];
    SimulatedDisk next = new SimulatedDisk();
    left.forEach((name, file) -> next.plant(name, file.afterPowerCut(random, freedBlocks)));
    return next;
  }

  @Override
  public String pathOf(String name) {
    return "simulated/" + name;
  }

  @Override
  public List<String> list() throws IOException {
    watcher.before(new Step(Action.LIST, ""));
    return names();
  }

  @Override
  public void createDirectory() {}

  @Override
  public Output create(String name) throws IOException {
    watcher.before(new Step(Action.CREATE, name));
    link(name, new SimulatedFile(new byte[0]));
    return new FileOutput(name);
  }

  @Override
  public Output edit(String name) throws IOException {
    watcher.before(new Step(Action.OPEN, name));
    return new FileOutput(name);
  }

  @Override
  public ByteSource open(String name) throws IOException {
    watcher.before(new Step(Action.OPEN, name));
    return new FileInput(name, find(name));
  }

  @Override
  public ByteSource map(String name) throws IOException {
    watcher.before(new Step(Action.OPEN, name));
    return new FileInput(name, find(name).copy());
  }

  @Override
  public void rename(String from, String to) throws IOException {
    watcher.before(new Step(Action.RENAME, from));
    link(to, find(from));
    link(from, null);
  }

  @Override
  public void delete(String name) throws IOException {
    watcher.before(new Step(Action.DELETE, name));
    if (FileType.of(name) == FileType.JOURNAL && files.containsKey(name)) {
      deletedJournal = content(name);
    }
    link(name, null);
  }

  @Override
  public void syncDirectory() throws IOException {
    Step step = new Step(Action.SYNC_DIRECTORY, "");
    watcher.before(step);
    if (!skippedSyncs.test(step)) {
      unsyncedNames.clear();
    }
  }

  @Override
  public Lock lock() {
    if (locked) {
      throw new StoreLockedException("The simulated disk has a writer.");
    }
    locked = true;
    int own = ++writers;
    return new Lock() {
      @Override
      public void check() throws IOException {
        if (own != writers) {
          throw new IOException("this writer was replaced");
        }
      }

      @Override
      public void close() {
        locked &= own != writers;
      }
    };
  }

  /** Lets the next writer in, whatever the present one does. */
  void breakLock() {
    locked = false;
  }

  @Override
  public long writtenBytes() {
    return writtenBytes;
  }

  private SimulatedFile find(String name) throws NoSuchFileException {
    if (!files.containsKey(name)) {
      throw new NoSuchFileException(pathOf(name));
    }
    return files.get(name);
  }

  private void link(String name, SimulatedFile file) {
    List<SimulatedFile> past = unsyncedNames.computeIfAbsent(name, same -> new ArrayList<>());
    if (past.isEmpty()) {
      past.add(files.get(name));
    }
    past.add(file);
    files.compute(name, (same, old) -> file);
  }

  private final class FileOutput implements Output {
    private final String name;
    private final SimulatedFile file;

    FileOutput(String name) throws IOException {
      this.name = name;
      file = find(name);
      openFiles.add(name);
    }

    @Override
    public void write(long offset, byte[] bytes, int length) throws IOException {
      try {
        watcher.before(new Step(Action.WRITE, name));
      } catch (IOException e) {
        // A disk that fills up takes what still fits.
        file.write((int) offset, bytes, length / 2);
        throw e;
      }
      file.write((int) offset, bytes, length);
      writtenBytes += length;
    }

    @Override
    public void sync() throws IOException {
      Step step = new Step(Action.SYNC, name);
      try {
        watcher.before(step);
      } catch (IOException e) {
        file.failSync();
        throw e;
      }
      if (!skippedSyncs.test(step)) {
        file.sync();
      }
    }

    @Override
    public void close() {
      openFiles.remove(name);
    }
  }

  private final class FileInput extends ByteSource {
    private final String name;
    private final SimulatedFile file;
    private boolean freed;

    FileInput(String name, SimulatedFile file) {
      super(pathOf(name));
      this.name = name;
      this.file = file;
      openFiles.add(name);
    }

    @Override
    public long size() {
      return file.content().length;
    }

    @Override
    public void read(long offset, byte[] into, int length) {
      if (freed) {
        throw new AssertionError(name + " was read after its release, which can kill a JVM.");
      }
      checkRange(offset, length);
      System.arraycopy(file.content(), (int) offset, into, 0, length);
    }

    @Override
    protected void free() {
      freed = true;
      openFiles.remove(name);
    }
  }
}
