import { checkCalls } from './marked-calls';

describe('calls through common idioms', () => {
  checkCalls('in Python', {
    'a.py': `
class Cache:
    @classmethod
    def make(cls):
        return cls()
    def get(self): pass
class Pool:
    def __init__(self, cache: Cache, by_name: dict[str, Cache], spare=None):
        self.cache = cache
        self.by_name = by_name
        self.spare = spare or Cache()
        self.all = [Cache() for _ in range(3)]
    def get(self, thing):
        self.cache.get()  # calls Cache.get
        self.spare.get()  # calls Cache.get
        Cache.make().get()  # calls Cache.make, Cache.get
        for name, each in self.by_name.items(): each.get()  # calls Cache.get
        for at, one in enumerate(self.all): one.get()  # calls Cache.get
        [c.get() for c in sorted(self.by_name.values())]  # calls Cache.get
        if isinstance(thing, Cache):
            thing.get()  # calls Cache.get
        thing.get()  # calls ?Cache.get, ?Pool.get
`,
  });

  checkCalls('in Ruby', {
    'a.rb': `
class Cache
  def get; end
end
class Pool
  def get; end
  def store
    @store ||= Cache.new
  end
  def run(cache: Cache.new)
    cache.get # calls Cache.get
    store.get # calls Pool.store, Cache.get
    self.get # calls Pool.get
    [Cache.new].each do |each| # calls Cache
      each.get # calls Cache.get
    end
    Cache.new.tap { |made| made.get } # calls Cache, Cache.get
  end
end
`,
  });

  checkCalls('in Rust', {
    'main.rs': `
mod store {
    pub struct Cache { pub size: u8 }
    impl Cache {
        pub fn get(&self) {}
        pub fn new() -> Cache { Cache { size: 1 } }
    }
    pub trait Store { fn save(&self); }
}
use store::{Cache, Store};
struct Pool(Cache);
impl std::ops::Deref for Pool {
    type Target = Cache;
}
struct Other;
impl Other { fn get(&self) {} }
fn run<S>(store: &S, other: impl Store, pool: Pool, all: &[Cache]) where S: Store {
    store.save(); // calls Store.save
    other.save(); // calls Store.save
    pool.get(); // calls Cache.get
    pool.0.get(); // calls Cache.get
    let made = Cache { size: 1 }; // calls store.Cache
    (&made).get(); // calls Cache.get
    Cache::get(&made); // calls Cache.get
    for (at, each) in all.iter().enumerate() { each.get(); } // calls Cache.get
    let Some(first) = all.first() else { return };
    first.get(); // calls Cache.get
    for one in vec![Cache::new()] { one.get(); } // calls Cache.new, Cache.get
    let made = Other;
    made.get(); // calls Other.get
}
`,
  });

  checkCalls('in Rust, where a name tells little', {
    'main.rs': `
struct Socket { inner: other::Stream }
impl other::Sink for Socket {
    fn poll_close(&self) {}
}
impl Socket {
    fn set_limit(&self, all: Vec<u8>) {
        all.iter().map(open).set_limit(1); // calls ?Socket.set_limit
    }
    fn get(&self) {
        other::find().poll_close(); // calls ?Socket.poll_close
        with_inner!(self, this => this.socket.get()); // calls ?Socket.get
    }
}
`,
  });

  checkCalls('in C++', {
    'a.cpp': `
struct Cache {
  void get() {}
};
struct Base { virtual void close() {} };
template <class T> struct Box { T& take(); };
using Caches = std::vector<Cache>;
class Pool : public Base {
  Cache cache_;
  void get() {}
  void close() override {
    Base::close(); // calls Base.close
  }
  void run(Box<Cache> box, Caches all, std::shared_ptr<Cache> shared, Base* base) {
    this->cache_.get(); // calls Cache.get
    box.take().get(); // calls Box.take, Cache.get
    all[0].get(); // calls Cache.get
    all.front().get(); // calls Cache.get
    (*shared).get(); // calls Cache.get
    static_cast<Pool*>(base)->get(); // calls Pool.get
    Cache one;
    auto bound = std::bind(&Cache::get, one); // calls &Cache.get
  }
};
void oneLine() { Cache local; local.get(); } // calls Cache, Cache.get
`,
  });

  checkCalls('in Kotlin', {
    'A.kt': `
class Cache { fun get() {} }
class Other { fun get() {} }
interface Store { fun save() }
class Pool(cache: Cache) {
    private val own = cache
    lateinit var late: Cache
    private val all = mutableListOf<Cache>()
    fun run(make: () -> Cache, thing: Any) {
        own.get() // calls Cache.get
        this.late.get() // calls Cache.get
        all[0].get() // calls Cache.get
        make().get() // calls Cache.get
        (thing as Other).get() // calls Other.get
        all.forEach(Cache::get) // calls &Cache.get
        println("get() \${own.get()}") // calls Cache.get
    }
}
`,
  });

  checkCalls('in Swift', {
    'A.swift': `
class Cache { func get() {} }
class Other { func get() {} }
class Base { func close() {} }
class Pool: Base {
    lazy var cache = Cache()
    var all = [Cache]()
    weak var other: Other?
    override func close() {
        super.close() // calls Base.close
    }
    func run() async {
        self.cache.get() // calls Cache.get
        all[0].get() // calls Cache.get
        if let other { other.get() } // calls Other.get
        other!.get() // calls Other.get
        DispatchQueue.main.async { [weak self] in
            self?.close() // calls Pool.close
        }
        let made: Cache = .init()
        made.get() // calls Cache.get
    }
}
`,
  });

  checkCalls('in Swift, among directives', {
    'A.swift': `
final class Registry {
  #if os(iOS)
  var screen = 1
  #else
  var screen = 2
  #endif
  func delete(file: String = #fileID) {}
  func add() {
    let lock = Lock()
    #if DEBUG
    lock.async { self.delete() } // calls Registry.delete
    #endif
    if #available(iOS 17, *) { delete() } // calls Registry.delete
    if mark == "#" { delete() } else if mark == "#" {} // calls Registry.delete
    let pattern = #"delete() "{"# // calls nothing
  }
}
func run(registry: Registry) {
  registry.add() // calls Registry.add
}
`,
  });

  checkCalls('in C, where a macro wraps the signature', {
    'heap.h': `
EXPORT(void insert(int item));
EXPORT(void insert(int item)) {
}
`,
    'main.c': `
void run(void) {
  insert(1); // calls insert
}
`,
  });

  checkCalls('in C#, among directives', {
    'A.cs': `
using System.Collections.Generic;
class Base { public void Save() {} }
class Item : Base
#if !(PORTABLE || MOBILE)
    , ICloneable
#endif
{
    void Run(List<Item> all)
    {
        Save(); // calls Base.Save
        var size = all.Count; // calls nothing
        var again = all.Count(); // calls Lists.Count
    }
}
static class Lists { public static int Count<T>(this IEnumerable<T> all) => 0; }
`,
  });

  checkCalls('in C#', {
    'A.cs': `
class Cache { public void Get() {} }
class Other {
    public void Get() {}
}
class Repo<T> { public T Find() => default; }
class Pool(Cache cache, Repo<Other> repo)
{
    event Action Changed;
    void OnChanged() {}
    void Run(Cache[] all)
    {
        cache.Get(); // calls Cache.Get
        repo.Find().Get(); // calls Repo.Find, Other.Get
        using var other = new Other(); // calls Other
        other.Get(); // calls Other.Get
        all[0]!.Get(); // calls Cache.Get
        Changed += OnChanged; // calls &Pool.OnChanged
        var list = new List<Cache>();
        list.ForEach(each => each.Get()); // calls Cache.Get
        Console.WriteLine(nameof(Run)); // calls nothing
    }
}
`,
  });

  checkCalls('in Kotlin, with bodies on one line', {
    'A.kt': `
enum class Level { LOW, HIGH }
data class Item(val cache: Cache)
sealed class R { object Ok : R() }
class Cache {
  fun get() {}
}
class Other {
  fun get() = 1
  suspend fun <T> load(block: suspend () -> T): T = block()
}
abstract class Base { abstract fun close() }
class Impl : Base() {
  override fun close() {}
}
fun main() {
  val o = object : Runnable { override fun run() {} }
  val item = Item(Cache()) // calls Item, Cache
  item.cache.get() // calls Cache.get
  val b: Base = Impl() // calls Impl
  b.close() // calls Base.close, ?Impl.close
  Other().load { 1 } // calls Other, Other.load
  /* Other().get() */ Other() // calls Other
      .get() // calls Other.get
}
`,
  });

  checkCalls('in Java', {
    'A.java': `
class Cache {
  void get() {}
  static Builder builder() { return null; }
  static class Builder {
    Builder size(int a) { return this; }
    Cache build() { return null; }
  }
}
class Other {
  void get() {}
}
record Item(Cache cache) {}
class Main {
  Cache[] all;
  Cache.@Nullable Builder builder;
  void main(Item item, Object o) {
    item.cache().get(); // calls Cache.get
    Cache.builder().size(1).build().get(); // calls Cache.builder, Builder.size, Builder.build, Cache.get
    all[0].get(); // calls Cache.get
    ((Other) o).get(); // calls Other.get
    builder.build(); // calls Builder.build
    new Thread(this::other); // calls &Main.other
    { Cache x = null; }
    Other x = null;
    x.get(); // calls Other.get
    java.util.function.Supplier<Other> s = Other::new; // calls Other
  }
  void other() {}
}
`,
  });

  checkCalls('in TypeScript', {
    'a.ts': `
export class Cache {
  get() {}
  static make() { return new Cache(); }
}
export class Other {
  get() {}
}
export const api = { get() {}, other: new Other() };
export default new Cache();
`,
    'b.tsx': `
import shared, * as a from './a';
import { Cache, Other, api } from './a.js';
interface Deps { cache: Cache }
function Row() { return null; }
function run({ cache }: Deps, given?: Cache, d = new Other()) {
  cache.get(); // calls Cache.get
  shared.get(); // calls Cache.get
  a.Cache.make().get(); // calls Cache.make, Cache.get
  api.get(); // calls api.get
  api.other.get(); // calls Other.get
  d.get(); // calls Other.get
  const c = given ?? new Cache(); // calls Cache
  c.get(); // calls Cache.get
  { const x = new Cache(); }
  const x = JSON.parse('') as Other;
  x.get(); // calls Other.get
  const bound = c.get.bind(c); // calls &Cache.get
  return <Row />; // calls Row
}
`,
  });

  checkCalls('in Go', {
    'a.go': `package main
type Cache struct{}
type Other struct{ c Cache }
func (Cache) Get() {}
func (o *Other) Get() {}
func Map[T any](x T) {}
func run(v any) {
	o := &Other{
		c: Cache{},
	}
	o.Get() // calls Other.Get
	defer o.c.Get() // calls Cache.Get
	if c, ok := v.(Cache); ok { c.Get() } // calls Cache.Get
	n := new(Cache)
	n.Get() // calls Cache.Get
	for _, e := range []Cache{{}} { e.Get() } // calls Cache.Get
	m := map[string]*Other{}
	m["a"].Get() // calls Other.Get
	k := make([]Other, 2)
	k[0].Get() // calls Other.Get
	Map[int](1) // calls Map
}
`,
  });

  checkCalls('in PHP', {
    'a.php': `<?php
class Cache {
  function get() {}
  static function make() { return new self(); }
}
class Other {
  function get() {}
}
function helper() {}
class Cookie {
  function getPath() {}
}
function send(RequestInterface $request) {
  $request->getUri()->getPath(); // calls ?Cookie.getPath
}
class P {
  private static Cache $shared;
  protected ?Other $o = null;
  function run() {
    self::$shared->get(); // calls Cache.get
    $this->o->get(); // calls Other.get
    Cache::make()->get(); // calls Cache.make, Cache.get
    $c = new Cache; // calls Cache
    $f = function () use ($c) { $c->get(); }; // calls Cache.get
    array_map('helper', []); // calls &helper
    echo "a {$c->get()}"; // calls Cache.get
  }
}
`,
  });

  checkCalls('in Swift, with structs', {
    'a.swift': `
class Cache {
  func get() {}
}
enum Util { static func clean() {} }
struct S {
  let c: Cache
  mutating func a() {}
}
func run() {
  let s = S(c: Cache()) // calls S, Cache
  s.c.get() // calls Cache.get
  Util.clean() // calls Util.clean
  let f = s.c.get // calls &Cache.get
}
`,
  });

  checkCalls('in Ruby, where symbols are data', {
    'a.rb': `
class Cache
  def get; end
  def self.get; end
  private
  def hidden; end
end
def helper(x); end
def run
  c = Cache.new
  c.get # calls Cache.get@a.rb
  helper c # calls helper
  h = { get: 1 } # calls nothing
  h[:get] # calls nothing
  puts :helper # calls nothing
end
`,
  });
});
