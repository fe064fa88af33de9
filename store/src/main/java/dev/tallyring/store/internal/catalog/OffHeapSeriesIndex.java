package dev.tallyring.store.internal.catalog;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tallyring.store.StoreException;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.roaringbitmap.RoaringBitmap;

/**
 * Keys outside the heap, in {@link ChronicleMaps}. They are in memory and not in a file, so a stop
 * of any kind leaves nothing to doubt and a full disk cannot fault a caller; each open builds them
 * from the catalog, which it reads anyway.
 *
 * <p>An index and those that {@link #retaining} makes of it share the maps, and lock them.
 */
public final class OffHeapSeriesIndex implements SeriesIndex {
  private static final List<String> PACKAGES_TO_OPEN =
      List.of(
          "java.base/java.lang",
          "java.base/java.lang.reflect",
          "java.base/sun.nio.ch",
          "java.base/jdk.internal.ref",
          "jdk.compiler/com.sun.tools.javac.file");

  /** Series whose keys are kept for as long as a snapshot may ask {@code index} for them. */
  private record Retired(WeakReference<SeriesIndex> index, RoaringBitmap ids) {}

  private final ChronicleMaps maps;

  @GuardedBy("maps")
  private final Deque<Retired> retired;

  @GuardedBy("maps")
  private final RoaringBitmap ids;

  @GuardedBy("maps")
  private boolean superseded;

  private OffHeapSeriesIndex(ChronicleMaps maps, Deque<Retired> retired, RoaringBitmap ids) {
    this.maps = maps;
    this.retired = retired;
    this.ids = ids;
  }

  /**
   * An empty index.
   *
   * @throws StoreException if Chronicle Map or its JVM flags are missing
   */
  public static SeriesIndex create() {
    try {
      ClassLoader loader = OffHeapSeriesIndex.class.getClassLoader();
      checkFlags(Class.forName("net.openhft.chronicle.core.Jvm", false, loader).getModule());
      return new OffHeapSeriesIndex(new ChronicleMaps(), new ArrayDeque<>(), new RoaringBitmap());
    } catch (ClassNotFoundException | LinkageError e) {
      throw new StoreException(
          "The off-heap index cannot load Chronicle Map ("
              + e
              + "). Add net.openhft:chronicle-map:2026.1"
              + " to the class path, without chronicle-analytics, and start the JVM with "
              + flags("ALL-UNNAMED")
              + ".",
          e);
    }
  }

  /** Without them Chronicle fails in a static initializer, for good and with no word of why. */
  private static void checkFlags(Module chronicle) {
    if (!PACKAGES_TO_OPEN.stream().allMatch(path -> isOpen(path, chronicle))) {
      throw new StoreException(
          "The off-heap index needs a JDK and these JVM flags: "
              + flags(chronicle.isNamed() ? chronicle.getName() : "ALL-UNNAMED")
              + ". Add them, or open the store without offHeapIndex().");
    }
  }

  private static boolean isOpen(String path, Module to) {
    int slash = path.indexOf('/');
    return ModuleLayer.boot()
        .findModule(path.substring(0, slash))
        .filter(module -> module.isOpen(path.substring(slash + 1), to))
        .isPresent();
  }

  private static String flags(String module) {
    return PACKAGES_TO_OPEN.stream()
        .map(path -> "--add-opens=" + path + "=" + module)
        .collect(Collectors.joining(" "));
  }

  @Override
  public int find(byte[] key) {
    synchronized (maps) {
      int id = maps.idOf(key);
      if (ids.contains(id) || !superseded) {
        return id;
      }
      for (Retired series : retired) {
        for (int old : RoaringBitmap.and(series.ids(), ids)) {
          if (Arrays.equals(maps.keyOf(old), key)) {
            return old;
          }
        }
      }
      return NONE;
    }
  }

  @Override
  public byte[] key(int id) {
    synchronized (maps) {
      return maps.keyOf(id);
    }
  }

  @Override
  public void put(int id, byte[] key) {
    synchronized (maps) {
      // In order, since an old index has the series of all later retirements too.
      while (!retired.isEmpty() && retired.element().index().get() == null) {
        retired.remove().ids().forEach((int old) -> maps.removeKeyOf(old));
      }
      maps.put(id, key);
      ids.add(id);
    }
  }

  @Override
  public SeriesIndex retaining(RoaringBitmap kept) {
    synchronized (maps) {
      RoaringBitmap leaving = RoaringBitmap.andNot(ids, kept);
      leaving.forEach((int id) -> maps.removeIdOf(maps.keyOf(id)));
      retired.add(new Retired(new WeakReference<>(this), leaving));
      superseded = true;
      return new OffHeapSeriesIndex(maps, retired, kept.clone());
    }
  }

  @Override
  public void close() {
    synchronized (maps) {
      maps.close();
    }
  }
}
