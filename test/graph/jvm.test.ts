import { checkCalls } from './marked-calls';

describe('calls in Java', () => {
  checkCalls('go by declared types, imports and lambdas', {
    'shop/store/Store.java': 'package shop.store;\npublic interface Store { void save(); }\n',
    'shop/store/Cache.java': `
package shop.store;
public class Cache implements Store {
  public Cache() {
    this(1); // calls Cache.Cache
  }
  public Cache(int size) {}
  public static String clean(String text) { return text; }
  public void get() {}
  public void save() {}
}
`,
    'shop/Pool.java': `
package shop;
import java.util.*;
import shop.store.*;
import static shop.store.Cache.clean;
class Pool {
  private final Map<String, Cache> byName = new HashMap<>();
  Cache get() { return null; }
  void run(Store store, List<Cache> all, Optional<String> name) {
    get().get(); // calls Pool.get, Cache.get
    store.save(); // calls Store.save, ?Cache.save
    byName.get("get()").get(); // calls Cache.get
    byName.forEach((key, cache) -> cache.get()); // calls Cache.get
    for (var entry : byName.entrySet()) entry.getValue().get(); // calls Cache.get
    all.stream().filter(each -> true).forEach(each -> each.get()); // calls Cache.get
    var made = new Cache(); // calls Cache.Cache
    Runnable later = made::get; // calls &Cache.get
    all.forEach(Cache::save); // calls &Cache.save
    clean(name.get()); // calls Cache.clean
  }
}
`,
  });
});

describe('calls in Kotlin', () => {
  checkCalls('go by the type of the receiver, through companions, extensions and lambdas', {
    'store/Cache.kt': `
package shop.store

interface Store {
    fun save()
}
open class Base {
    open fun close() {}
}
class Cache(val size: Int = 0) : Store {
    fun get(key: String = "") {}
    override fun save() {}
    companion object {
        fun create() = Cache()
    }
}
object Registry {
    fun get(): Cache? = null
}
fun Cache.warm() {
    get() // calls Cache.get
}
fun String.warm() {}
fun clean(text: String) = text
fun build(block: Cache.() -> Unit) {}
`,
    'Pool.kt': `
package shop

import shop.store.*
import shop.store.Cache as Memory

class Pool(private val store: Store, private val byName: Map<String, Cache>) : Base() {
    private val spare by lazy { Memory() }
    fun get(): Cache = spare
    override fun close() {
        super.close() // calls Base.close
    }
    fun run(all: List<Cache>, thing: Any, future: java.util.concurrent.Future<Int>) {
        get().get(key = "get()") // calls Pool.get, Cache.get
        spare.get() // calls Cache.get
        store.save() // calls Store.save, ?Cache.save
        Cache.create().warm() // calls Cache.create, warm
        val found = Registry.get() ?: return // calls Registry.get
        found.get() // calls Cache.get
        Registry.get()?.let { it.get() } // calls Registry.get, Cache.get
        byName["a"]!!.get() // calls Cache.get
        for ((name, cache) in byName) cache.get() // calls Cache.get
        all.filter { it.size > 0 }.forEach { each -> each.get() } // calls Cache.get
        Memory(1).apply { get() } // calls Cache, Cache.get
        with(spare) { get() } // calls Cache.get
        build { get() } // calls build, Cache.get
        if (thing is Cache) thing.get() // calls Cache.get
        when (thing) {
            is Pool -> thing.get() // calls Pool.get
        }
        listOf("a").map(::clean) // calls &clean
        future.get() // calls nothing
    }
}
`,
  });
});

describe('calls in Scala', () => {
  checkCalls('go by the type of the receiver, with or without brackets', {
    'store/Cache.scala': `
package shop.store
trait Store { def save(): Unit }
class Cache extends Store {
  def get(key: Int): Int = key
  def size = 1
  def save(): Unit = ()
}
object Cache { def create(): Cache = new Cache }
object Text { def clean(text: String) = text }
`,
    'Pool.scala': `
package shop
import shop.store.{Cache => Memory, Store}
import shop.store.Text._
class Pool(store: Store, all: List[Memory]) {
  def get = new Memory
  def run(table: java.util.Properties): Unit = {
    get.get(1) // calls Pool.get, Cache.get
    store.save() // calls Store.save, ?Cache.save
    val made = Memory.create() // calls Cache.create
    made.size // calls Cache.size
    for (each <- all) each.get(1) // calls Cache.get
    all.foreach { one => one.get(1) } // calls Cache.get
    List("get(1)").map(clean) // calls &Text.clean
    table.get(1) // calls nothing
  }
}
`,
  });
});
