import { checkCalls } from './marked-calls';

describe('calls in Rust', () => {
  checkCalls('go by the type of the receiver, through wrappers, traits and modules', {
    'Cargo.toml': '[package]\nname = "shop-core"\n',
    'src/lib.rs': 'pub mod store;\nmod util;\npub use store::Cache;\n',
    'src/util.rs': 'pub fn clean(x: u8) -> u8 { x }\npub fn get() {}\n',
    'src/store/disk.rs': `
use super::{Cache, Store};
pub struct Disk;
impl Store for Disk {
    fn save(&self) {
        Cache::new().get(); // calls Cache.new, Cache.get
        crate::util::get(); // calls get
    }
}
`,
    'src/store/mod.rs': `
pub mod disk;
use std::{collections::HashMap, sync::{Arc, Mutex}};
use crate::util::{self, clean as tidy};

pub trait Store {
    fn save(&self);
    fn flush(&self) {
        self.save(); // calls Store.save, ?Disk.save
    }
}
#[derive(Default, Clone)]
pub struct Cache { map: HashMap<String, u8> }
impl Cache {
    pub fn new() -> Self { Self::default() }
    pub fn get(&self) {
        self.map.get("get()"); // calls nothing
    }
}
pub struct Pool<S: Store> { cache: Arc<Mutex<Cache>>, all: Vec<Cache>, store: S }
enum Slot { Full(Cache), Empty }
impl<S: Store> Pool<S> {
    fn open() -> Result<Cache, String> { todo!() }
    fn get(&self, boxed: Box<dyn Store>, spare: Option<&Cache>, slot: Slot) -> Result<(), String> {
        self.cache.lock().unwrap().get(); // calls Cache.get
        let guard = self.cache.lock().unwrap();
        guard.get(); // calls Cache.get
        self.store.flush(); // calls Store.flush
        boxed.save(); // calls Store.save, ?Disk.save
        let opened = Self::open()?; // calls Pool.open
        opened.clone().get(); // calls Cache.get
        if let Some(cache) = spare {
            cache.get(); // calls Cache.get
        }
        for each in self.all.iter() {
            each.get(); // calls Cache.get
        }
        self.all.iter().for_each(|one| one.get()); // calls Cache.get
        match slot {
            Slot::Full(inner) => inner.get(), // calls Cache.get
            Slot::Empty => util::get(), // calls get
        }
        let shared = Arc::new(Cache::default());
        shared.get(); // calls Cache.get
        let disk = disk::Disk;
        disk.save(); // calls Disk.save
        println!("{}", tidy(1)); // calls clean
        [1].map(tidy); // calls &clean
        Ok(())
    }
}
`,
    'tests/it.rs': `
use shop_core::Cache;
fn works() {
    let cache: Cache = Default::default();
    cache.get(); // calls Cache.get
}
`,
  });
});
