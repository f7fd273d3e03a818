import { checkCalls } from './marked-calls';

describe('calls in C#', () => {
  checkCalls('go by the type of the receiver, through partial classes, extensions and usings', {
    'Usings.cs': 'global using Shop.Text;\n',
    'Text.cs': `
namespace Shop.Text
{
    public static class Words
    {
        public static string Clean(string text) => text;
        public static string Slug(this string text) => text;
        public static void Warm(this Shop.Store.IStore store, int times = 1) { }
    }
}
`,
    'Store/Cache.cs': `
namespace Shop.Store;
public interface IStore { void Save(); }
public abstract class Base
{
    protected Base(int size) { }
    public virtual void Close() { }
}
public class Cache : IStore
{
    public Cache() { }
    public static Cache Create() => new Cache();
    public int Size { get; set; }
    public void Get() { }
    public void Save() { }
    public void Visit(Action<Cache> action) { }
}
public record Order(Cache Cache);
`,
    'Pool.Parts.cs': `
using Shop.Store;
namespace Shop;
public partial class Pool
{
    private readonly Dictionary<string, Cache> _byName = new();
    public Cache Cache { get; } = new();
    public async Task<Cache> Get() => Cache;
}
`,
    'Pool.cs': `
using System.Linq;
using Shop.Store;
using Memory = Shop.Store.Cache;
using static Shop.Text.Words;
namespace Shop;
public partial class Pool : Base
{
    public Pool() : base(1) { } // calls Base.Base
    public override void Close()
    {
        base.Close(); // calls Base.Close
    }
    async Task Run<T>(IStore store, List<Cache> all, T other, object thing, Order order, HttpClient web) where T : IStore
    {
        (await Get()).Get(); // calls Pool.Get, Cache.Get
        Cache?.Get(); // calls Cache.Get
        Cache.Create().Get(); // calls Cache.Create, Cache.Get
        _byName["Get()"].Get(); // calls Cache.Get
        store.Save(); // calls IStore.Save, ?Cache.Save
        other.Save(); // calls IStore.Save, ?Cache.Save
        var made = new Memory { Size = 1 }; // calls Cache.Cache
        made.Warm(times: 2); // calls Words.Warm
        made.Visit(each => each.Get()); // calls Cache.Visit, Cache.Get
        Cache typed = new(); // calls Cache.Cache
        foreach (var one in all.Where(c => c.Size > 0)) one.Get(); // calls Cache.Get
        foreach (var (name, cache) in _byName) cache.Get(); // calls Cache.Get
        all.First().Get(); // calls Cache.Get
        if (thing is Pool pool) await pool.Get(); // calls Pool.Get
        ((Cache)thing).Get(); // calls Cache.Get
        (thing as Cache)?.Get(); // calls Cache.Get
        if (_byName.TryGetValue("a", out var found)) found.Get(); // calls Cache.Get
        order.Cache.Get(); // calls Cache.Get
        Clean($"{"a".Slug()}"); // calls Words.Clean, Words.Slug
        new[] { "a" }.Select(Words.Clean); // calls &Words.Clean
        web.Get(); // calls nothing
    }
}
`,
  });
});
