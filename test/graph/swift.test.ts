import { checkCalls } from './marked-calls';

describe('calls in Swift', () => {
  checkCalls('go by the type of the receiver, through optionals, extensions and closures', {
    'Cache.swift': `
protocol Store {
    func save()
}
extension Store {
    func flush() {
        save() // calls Store.save, ?Cache.save
    }
}
class Base {
    init(size: Int) {}
    func close() {}
}
struct Cache {
    static let shared = Cache()
    static func make() throws -> Cache { Cache() }
    func get(_ key: String = "") {}
    func visit(_ body: (Cache) -> Void) {}
}
extension Cache: Store {
    func save() {}
}
extension String {
    func slug() -> String { self }
}
func clean(_ text: String) -> String { text }
`,
    'ById.swift': 'func find(id: Int) {}\n',
    'ByName.swift': 'func find(name: String) {}\n',
    'Pool.swift': `
import Foundation
final class Pool: Base {
    private let store: any Store
    var byName: [String: Cache] = [:]
    var spare: Cache? { nil }
    init(store: Store) {
        self.store = store
        super.init(size: 1) // calls Base.init
    }
    func get() -> Cache { Cache.shared }
    func run(all: [Cache], thing: Any, session: URLSession) throws {
        get().get("get()") // calls Pool.get, Cache.get
        store.save() // calls Store.save, ?Cache.save
        Cache.shared.flush() // calls Store.flush
        spare?.get() // calls Cache.get
        guard let found = byName["a"] else { return }
        found.get() // calls Cache.get
        if let cast = thing as? Pool { cast.get() } // calls Pool.get
        let made = try Cache.make() // calls Cache.make
        made.visit { $0.get() } // calls Cache.visit, Cache.get
        for (_, cache) in byName { cache.get() } // calls Cache.get
        all.forEach { each in each.get() } // calls Cache.get
        all.first?.get() // calls Cache.get
        Pool(store: made).close() // calls Pool.init, Base.close
        find(name: "a".slug()) // calls find@ByName.swift, String.slug@Cache.swift
        ["a"].map(clean) // calls &clean
        session.get() // calls nothing
    }
}
`,
  });
});
