import { checkCalls } from './marked-calls';

describe('calls in C', () => {
  checkCalls('go to the body, keep static functions to their file, and guess at pointers in structs', {
    'pool.h': `
typedef struct pool { int (*close)(int); } pool_t;
int pool_open(pool_t *pool);
static inline int pool_size(void) { return 0; }
#define POOL_OPEN(p) pool_open(p)
`,
    'pool.c': `
#include "pool.h"
static int reset(int x) { return x; }
int close(int x) { return x; }
int pool_open(pool_t *pool) {
  pool->close = reset; // calls &reset@pool.c
  return reset(1); // calls reset@pool.c
}
`,
    'main.c': `
#include <stdio.h>
#include "pool.h"
static int
reset(int x) { return x; }
int main(int (*pool_size_of)(void)) {
  pool_t pool = { .close = &reset }; // calls &reset@main.c
  pool_open(&pool); // calls pool_open@pool.c
  if (reset(pool_size())) // calls reset@main.c, pool_size@pool.h
    POOL_OPEN(&pool); // calls POOL_OPEN
  pool.close(1); // calls ?reset@main.c, ?reset@pool.c
  printf("reset(1)"); // calls nothing
}
`,
  });
});

describe('calls in C++', () => {
  checkCalls('go by the type of the receiver, through smart pointers, namespaces and overloads', {
    'store.hpp': `
namespace shop {
class Store {
 public:
  virtual void save() = 0;
  void flush();
};
class Cache : public Store {
 public:
  Cache(int size);
  static Cache& shared();
  int get() const;
  void save() override {}
};
namespace util { int clean(int x); }
class Pool {
 public:
  Cache* get();
  void run(const Cache& given, Store* store);
 private:
  std::unique_ptr<Cache> cache_;
  std::vector<Cache> all_;
  std::map<int, std::shared_ptr<Cache>> byId_;
};
}
`,
    'store.cpp': `
#include "store.hpp"
namespace shop {
Cache::Cache(int size) {}
int Cache::get() const { return 0; }
void Store::flush() {
  save(); // calls Store.save, ?Cache.save
}
int util::clean(int x) { return x; }
void Pool::run(const Cache& given, Store* store) {
  given.get(); // calls Cache.get@store.cpp
  get()->get(); // calls Pool.get, Cache.get
  cache_->get(); // calls Cache.get
  cache_.get(); // calls nothing
  store->save(); // calls Store.save, ?Cache.save
  for (const auto& each : all_) {
    each.get(); // calls Cache.get
  }
  byId_[1]->flush(); // calls Store.flush
  Cache local(1); // calls Cache.Cache
  local.get(); // calls Cache.get
  auto made = std::make_shared<Cache>(1); // calls Cache.Cache
  made->get(); // calls Cache.get
  auto* raw = new Cache(2); // calls Cache.Cache
  raw->get(); // calls Cache.get
  Cache::shared().get(); // calls Cache.shared, Cache.get
  auto work = [&](Cache& one) { return one.get(); }; // calls Cache.get
  std::future<int> later;
  later.get(); // calls nothing
}
}
`,
    'main.cpp': `
#include "store.hpp"
using namespace shop;
namespace su = shop::util;
int main() {
  Pool pool;
  pool.get(); // calls Pool.get
  util::clean(1); // calls util.clean
  su::clean(1); // calls util.clean
  std::thread worker(util::clean); // calls &util.clean
}
`,
  });
});
