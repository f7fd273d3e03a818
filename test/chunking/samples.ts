/**
 * A small file a language, with the definitions that it must yield. In each, `needle` stands in a comment, in a
 * string, and as code on the lines of `uses`.
 */
export const SAMPLES = [
  {
    path: 'a.ts',
    language: 'typescript',
    text: `// The needle.
export const LIMIT = 'needle';
export interface Store { get(key: string): number }
export type Id = string;
enum Mode { Fast }
@sealed
export abstract class Cache {
  size = 0;
  clear = () => { const local = 1; };
  abstract load(): void;
  get(key) { return \`\${needle}\`; }
}
namespace Shapes { export const unit = 1; }
export const fetchAll = async () => {};`,
    symbols: `constant LIMIT 1-2, interface Store 3-3, method Store.get? 3-3, type Id 4-4, enum Mode 5-5, class Cache 6-12,
      variable Cache.size 8-8, method Cache.clear 9-9, method Cache.load? 10-10, method Cache.get 11-11,
      module Shapes 13-13, constant Shapes.unit 13-13, function fetchAll 14-14`,
    uses: [11],
  },
  {
    path: 'a.tsx',
    language: 'tsx',
    text: `// The needle.
export function List() {
  const onClick = () => {};
  const [open] = useState('needle');
  return <b>needle
    {needle}</b>;
}`,
    symbols: 'function List 1-7, function List.onClick 3-3',
    uses: [6],
  },
  {
    path: 'a.js',
    language: 'javascript',
    text: `const fs = require('needle'); // needle
exports.parse = function () {};
res.set =
res.header = function header() { var local = needle; };
/** Sends. */

Socket.prototype.send = () => {};
const routes = { home() {}, about: () => {} };
(function () { var hidden = 1; function inner() {} })();
for (let i = 0; i < 1; i++) {}
module.exports = function create() {};`,
    symbols: `function parse 2-2, method res.set 3-4, method res.header 4-4, method Socket.send 5-7, constant routes 8-8,
      method routes.home 8-8, method routes.about 8-8, function inner 9-9, function create 11-11`,
    uses: [4],
  },
  {
    path: 'a.py',
    language: 'python',
    text: `LIMIT = 'needle'
# The needle.
@dataclass
class Session:
    retries: int = 3

    @property
    def send(self):
        local = f"{needle}"
        def inner(): pass

async def main(): return 1`,
    symbols: `constant LIMIT 1-1, class Session 2-10, variable Session.retries 5-5, method Session.send 7-10,
      function Session.send.inner 10-10, function main 12-12`,
    uses: [9],
  },
  {
    path: 'a.go',
    language: 'go',
    text: `package a
const First, Second = "needle", 2
// The needle.
type Tree[T any] struct{}
type Walker interface { Walk() }
func (t *Tree[T]) Insert() {
	var local = needle
}
func New() {}`,
    symbols: `constant First 2-2, constant Second 2-2, class Tree 3-4, interface Walker 5-5, method Walker.Walk? 5-5,
      method Tree.Insert 6-8, function New 9-9`,
    uses: [7],
  },
  {
    path: 'a.rs',
    language: 'rust',
    text: `const NAME: &str = "needle";
/// The needle.
#[derive(Debug)]
pub struct Pool<T>(T);
trait Run { fn run(&self); }
impl<T> Run for Pool<T> {
    fn run(&self) { let local = needle; }
}
cfg_net! {
    pub enum Socket { Tcp }
}
macro_rules! ready { () => {} }`,
    symbols: `constant NAME 1-1, class Pool 2-4, interface Run 5-5, method Run.run? 5-5, method Pool.run 7-7,
      enum Socket 10-10, macro ready 12-12`,
    uses: [7],
  },
  {
    path: 'A.java',
    language: 'java',
    text: `/** The needle. */
public class Mapper {
  static final String NAME = "needle";
  Mapper() {}
  @Override
  public void read() { int local = needle; }
  interface Visitor { void visit(); }
  enum Mode { FAST }
}`,
    symbols: `class Mapper 1-9, constant Mapper.NAME 3-3, method Mapper.Mapper 4-4, method Mapper.read 5-6,
      interface Mapper.Visitor 7-7, method Mapper.Visitor.visit? 7-7, enum Mapper.Mode 8-8, constant Mapper.Mode.FAST 8-8`,
    uses: [6],
  },
  {
    path: 'a.h',
    language: 'c',
    text: `#define GUARD_H
#define MAX(a, b) a
typedef struct node { int size; } node_t;
typedef void (*close_cb)(struct node *n);
enum color { RED };
LIB_API int open_loop(void);
static int count;
/* The needle. */
static char *
copy(void) {
  int local = puts("needle"); /* needle */
  return needle;
}`,
    symbols: `macro MAX 2-2, type node_t 3-3, class node 3-3, type close_cb 4-4, enum color 5-5, constant color.RED 5-5,
      function open_loop? 6-6, variable count 7-7, function copy 8-13`,
    uses: [12],
  },
  {
    path: 'b.h',
    language: 'cpp',
    text: `namespace lib {
LIB_NAMESPACE_BEGIN

// The needle.
template <typename T>
class LIB_LOCKABLE LIB_EXPORT Mutex {
 public:
  explicit Mutex(int n) LIB_LOCKS(n) : n_(n) {}
  void Lock() const LIB_LOCKS_EXCLUDED(mu_);
  using Id = int;
 private:
  int n_ LIB_GUARDED_BY(mu_);
};
bool Queue<T>::operator==(Queue& other) { return R"(needle })" ==
  needle; }
TEST(MutexTest, Locks) { int local; }
LIB_NAMESPACE_END
}`,
    symbols: `class lib.Mutex 4-13, method lib.Mutex.Mutex 8-8, method lib.Mutex.Lock? 9-9, type lib.Mutex.Id 10-10,
      method lib.Queue.operator== 14-15, function lib.MutexTest.Locks 16-16`,
    uses: [15],
  },
  {
    path: 'A.cs',
    language: 'csharp',
    text: `namespace Shop {
  /// <summary>The needle.</summary>
  [Serializable]
  public class Cart {
    const string Name = "needle";
    public int Count { get; set; }
    string Show() => $"{needle}";
  }
  interface IPay { void Pay(); }
  record Item(int Id);
}`,
    symbols: `class Shop.Cart 2-8, constant Shop.Cart.Name 5-5, variable Shop.Cart.Count 6-6, method Shop.Cart.Show 7-7,
      interface Shop.IPay 9-9, method Shop.IPay.Pay? 9-9, class Shop.Item 10-10`,
    uses: [7],
  },
  {
    path: 'a.rb',
    language: 'ruby',
    text: `module Rack
  # The needle.
  class Auth::Basic < Base
    REALM = 'needle'
    attr_reader :app
    def valid?
      local = "#{needle}"
    end
    def self.build; end
  end
end`,
    symbols: `module Rack 1-11, class Rack.Auth.Basic 2-10, constant Rack.Auth.Basic.REALM 4-4,
      method Rack.Auth.Basic.app 5-5, method Rack.Auth.Basic.valid? 6-8, method Rack.Auth.Basic.build 9-9`,
    uses: [7],
  },
  {
    path: 'a.php',
    language: 'php',
    text: `<?php
/** The needle. */
#[Entity]
class Client {
  const NAME = 'needle';
  private $config;
  function send() { $local = "a $needle"; }
}
interface Handler { function handle(); }
function boot() {}`,
    symbols: `class Client 2-8, constant Client.NAME 5-5, variable Client.config 6-6, method Client.send 7-7,
      interface Handler 9-9, method Handler.handle? 9-9, function boot 10-10`,
    uses: [7],
  },
  {
    path: 'a.sh',
    language: 'bash',
    text: `export NAME='needle'
DEBUG=1 make
# The needle.
deploy() {
  local target="$needle"
}
function clean { :; }`,
    symbols: 'constant NAME 1-1, function deploy 3-6, function clean 7-7',
    uses: [5],
  },
  {
    path: 'a.kt',
    language: 'kotlin',
    text: `const val NAME = "needle"
/** The needle. */
class Cart {
  val size = 0
  fun show(): String {
    val local = "a $needle"
  }
}
interface Pay {
  fun pay()
}
object Registry
fun String.slug() = this`,
    symbols: `constant NAME 1-1, class Cart 2-8, variable Cart.size 4-4, method Cart.show 5-7, interface Pay 9-11,
      method Pay.pay? 10-10, class Registry 12-12, function slug 13-13`,
    uses: [6],
  },
  {
    path: 'a.swift',
    language: 'swift',
    text: `let name = "needle"
/// The needle.
struct Cart {
  init() {}
}
protocol Pay { func pay() }
enum Mode { case fast }
extension Cart: Pay {
  func pay() { let local = "\\(needle)" }
}`,
    symbols: `constant name 1-1, class Cart 2-5, method Cart.init 4-4, interface Pay 6-6, method Pay.pay? 6-6,
      enum Mode 7-7, constant Mode.fast 7-7, method Cart.pay 9-9`,
    uses: [9],
  },
  {
    path: 'a.scala',
    language: 'scala',
    text: `/** The needle. */
trait Show { def show: String }
case class Item(id: Int)
object Cart {
  val name = "needle"
  def total() = { val local = s"$needle" }
}`,
    symbols: `interface Show 1-2, method Show.show? 2-2, class Item 3-3, class Cart 4-7, constant Cart.name 5-5,
      method Cart.total 6-6`,
    uses: [6],
  },
  {
    path: 'a.dart',
    language: 'dart',
    text: `const name = 'needle';
/// The needle.
class Cart {
  Cart.empty();
  @override
  String show() {
    var local = '$needle';
  }
}
mixin Pay { void pay(); }
void main() {
}`,
    symbols: `constant name 1-1, class Cart 2-9, method Cart.empty 4-4, method Cart.show 5-8, class Pay 10-10,
      method Pay.pay? 10-10, function main 11-12`,
    uses: [7],
  },
  {
    path: 'a.lua',
    language: 'lua',
    text: `local json = require('needle')
local Cart = {}
--- The needle.
function Cart:add()
  local count = needle
end
Cart.clear = function() end
local function total() end`,
    symbols: 'variable Cart 2-2, method Cart.add 3-6, function Cart.clear 7-7, function total 8-8',
    uses: [5],
  },
  {
    path: 'a.ex',
    language: 'elixir',
    text: `defmodule Shop.Cart do
  @limit 10 # needle
  @doc "The needle."
  @spec add(t) :: t
  def add(0), do: "#{needle}"
  def add(n) when n > 0 do
    local = n
  end
  defmacrop debug, do: nil
end`,
    symbols:
      'module Shop.Cart 1-10, constant Shop.Cart.limit 2-2, function Shop.Cart.add 3-8, macro Shop.Cart.debug 9-9',
    uses: [5],
  },
  {
    path: 'A.hs',
    language: 'haskell',
    text: `module A where
data Stack = Empty | Top { focus :: Int }
-- | The needle.
size :: Stack -> Int
size Empty = length "needle"
size s = local where local = needle
class Pretty a where
  pretty :: a -> String
instance Pretty Stack where
  pretty _ = ""
(<+>) :: Int -> Int -> Int
a <+> b = a`,
    symbols: `type Stack 2-2, constant Stack.Empty 2-2, constant Stack.Top 2-2, variable Stack.focus 2-2, function size 3-6,
      interface Pretty 7-8, method Pretty.pretty? 8-8, method Stack.Pretty.pretty 10-10, function <+> 11-12`,
    uses: [6],
  },
  {
    path: 'a.zig',
    language: 'zig',
    text: `const std = @import("needle");
const limit = 10;
/// The needle.
pub const Cart = struct {
    pub fn add() void { const local = needle; }
};
const Mode = enum { fast };
pub fn main() void {}`,
    symbols: 'constant limit 2-2, class Cart 3-6, method Cart.add 5-5, enum Mode 7-7, function main 8-8',
    uses: [5],
  },
  {
    path: 'A.vue',
    language: 'vue',
    text: `<template>
  <p>function fake() {}</p>
</template>
<script setup lang="ts" generic="T extends List<string>">
// The needle.
const title: string = 'needle';
function save() { needle(); }
</script>`,
    symbols: 'constant title 5-6, function save 7-7',
    uses: [7],
  },
  {
    path: 'A.svelte',
    language: 'svelte',
    text: `<script context="module">
  export const prerender = 'needle'; // needle
</script>
<script>
  function toggle() {}
</script>
<p>{needle}</p>`,
    symbols: 'constant prerender 2-2, function toggle 5-5',
    uses: [7],
  },
  {
    path: 'a.sql',
    language: 'sql',
    text: `-- The needle.
CREATE TABLE IF NOT EXISTS shop."orders" (
  note text DEFAULT 'needle;'
);
create or replace function total() returns int as $$
begin
return needle;
end;
$$ language plpgsql;
CREATE TRIGGER audit AFTER INSERT ON orders BEGIN
  DELETE FROM a;
  DELETE FROM b;
END;
SELECT 1;`,
    symbols: 'type shop.orders 1-4, function total 5-9, function audit 10-13',
    uses: [7],
  },
  {
    path: 'Makefile',
    language: 'makefile',
    text: `CC := gcc
.PHONY: build
# The needle.
build: needle \\
  other
\t$(CC) main.c
define banner
text: here
endef`,
    symbols: 'variable CC 1-1, function build 3-6, macro banner 7-9',
    uses: [4],
  },
  {
    path: 'Dockerfile',
    language: 'dockerfile',
    text: `# The needle.
FROM node:20 AS build
ARG VERSION=1
RUN make \\
  needle

FROM scratch`,
    symbols: 'module build 1-5, variable VERSION 3-3',
    uses: [5],
  },
];
