import { checkCalls } from './marked-calls';

describe('calls in', () => {
  checkCalls('Dart', {
    'pubspec.yaml': 'name: shop\n',
    'lib/text.dart': 'String clean(String text) => text;\n',
    'lib/cache.dart': `
abstract class Store { void save(); }
class Cache implements Store {
  Cache();
  factory Cache.empty() => Cache();
  void get() {}
  void save() {}
}
extension Warming on Cache {
  void warm() {
    get(); // calls Cache.get
  }
}
`,
    'lib/pool.dart': `
import 'package:shop/cache.dart';
import 'text.dart' as text;
class Pool {
  final Store store;
  final spare = Cache();
  Pool(this.store);
  Future<Cache> get() async => spare;
  Future<void> run(List<Cache> all, Client web) async {
    (await get()).get(); // calls Pool.get, Cache.get
    store.save(); // calls Store.save, ?Cache.save
    spare..get()..warm(); // calls Cache.get, Warming.warm
    final made = Cache.empty(); // calls Cache.empty
    made.get(); // calls Cache.get
    all.forEach((each) => each.get()); // calls Cache.get
    ['get()'].map(text.clean); // calls &clean
    web.get(); // calls nothing
  }
}
`,
  });

  checkCalls('Lua', {
    'lua/shop/cache.lua': `
local Cache = {}
Cache.__index = Cache
function Cache.new()
  return setmetatable({}, Cache)
end
function Cache:get() end
function Cache:close() end
return Cache
`,
    'lua/shop/text/init.lua': 'local function clean() end\nreturn { tidy = clean }\n',
    'lua/shop/pool.lua': `
local Cache = require("shop.cache")
local text = require "shop.text"
local Pool = setmetatable({}, { __index = Cache })
function Pool:open()
  self.cache = Cache.new() -- calls Cache.new
end
function Pool:get()
  self.cache:get() -- calls Cache.get
  self:close() -- calls Cache.close
  text.tidy "Cache.new()" -- calls clean
  pcall(text.tidy) -- calls &clean
  os.get() -- calls nothing
end
`,
  });

  checkCalls('Elixir', {
    'lib/cache.ex': `
defmodule Shop.Store.Cache do
  def get(key), do: key
end
defmodule Shop.Text do
  def clean(text), do: text
end
`,
    'lib/pool.ex': `
defmodule Shop.Pool do
  alias Shop.Store.Cache
  alias Shop.Text, as: Words
  import Shop.Text
  defdelegate fetch(key), to: Cache, as: :get # calls Cache.get
  @spec get(integer) :: integer
  def get(0), do: 0 # calls nothing
  def get(key) do
    Cache.get(key) # calls Cache.get
    key |> Words.clean |> get() # calls Text.clean, Pool.get
    clean("get(1)") # calls Text.clean
    Enum.map([], &Shop.Store.Cache.get/1) # calls &Cache.get
    Map.get(%{}, key) # calls nothing
  end
end
`,
  });

  checkCalls('Haskell', {
    'src/Shop/Cache.hs': `
module Shop.Cache where

class Store a where
  save :: a -> Int

get :: Int -> Int
get key = key
`,
    'src/Shop/Text.hs': 'module Shop.Text (clean) where\nclean text = text\nget = 1\n',
    'src/Main.hs': `
module Main where
import qualified Data.Map as Map
import qualified Shop.Cache as Cache
import Shop.Cache (Store(..))
import Shop.Text (clean)

run :: Int -> IO ()
run get = do
  print (Cache.get 1) -- calls get@src/Shop/Cache.hs
  print . clean $ "save 1" -- calls clean
  print (map clean []) -- calls &clean
  print (save 1) -- calls Store.save
  print (get 1, Map.get 1) -- calls nothing
`,
  });

  checkCalls('Zig', {
    'cache.zig': `
pub const Cache = struct {
    const Self = @This();
    pub fn init() !Self { return .{}; }
    pub fn get(self: *Self) void {
        self.close(); // calls Cache.close
    }
    fn close(self: *Self) void {}
};
pub fn clean() void {}
`,
    'pool.zig': `
const std = @import("std");
const store = @import("cache.zig");
const Cache = store.Cache;
const Pool = struct {
    all: []Cache,
    fn get(self: *const Pool, spare: ?*Cache) !void {
        var made = try Cache.init(); // calls Cache.init
        made.get(); // calls Cache.get
        for (self.all) |*each| each.get(); // calls Cache.get
        if (spare) |one| one.get(); // calls Cache.get
        std.Thread.spawn(.{}, store.clean, .{}); // calls &clean
        std.os.get("get()"); // calls nothing
    }
};
`,
  });

  checkCalls('Bash', {
    'lib/log.sh': 'log::info() { :; }\nclean-up() { :; }\n',
    'lib/other.sh': 'clean-up() { :; }\n',
    'run.sh': `
source "$(dirname "$0")/lib/log.sh"
main() {
  log::info "clean-up" # calls log::info
  result="$(clean-up now)" # calls clean-up@lib/log.sh
  trap clean-up EXIT # calls &clean-up@lib/log.sh
  echo clean-up # calls nothing
}
`,
  });

  checkCalls('Go', {
    'go.mod': 'module example.com/shop\n',
    'store/cache.go': `
package store
type Store interface { Save() }
type Cache struct{}
func New() (*Cache, error) { return nil, nil }
func (c *Cache) Get() {}
func (c *Cache) Save() {}
`,
    'pool.go': `
package shop
import (
	"net/http"
	memory "example.com/shop/store"
)
type Pool struct {
	*memory.Cache
	byName map[string]*memory.Cache
}
func (p *Pool) Get(store memory.Store, header http.Header) {
	made, _ := memory.New() // calls New
	made.Get() // calls Cache.Get
	p.Save() // calls Cache.Save
	store.Save() // calls Store.Save, ?Cache.Save
	for _, each := range p.byName { each.Get() } // calls Cache.Get
	switch known := store.(type) {
	case *Pool:
		known.Get(nil, nil) // calls Pool.Get
	}
	http.HandleFunc("/", made.Get) // calls &Cache.Get
	header.Get("made.Get()") // calls nothing
}
`,
  });
});
