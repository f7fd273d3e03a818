import { checkCalls } from './marked-calls';

describe('calls in PHP', () => {
  checkCalls('go by declared and documented types, namespaces and traits', {
    'src/Store/Cache.php': `<?php
namespace App\\Store;

interface Store { public function save(); }
trait Logs { public function log() {} }
class Base {
    public function __construct() {}
    public static function make(): static { return new static(); }
}
class Cache extends Base implements Store {
    public function get() {}
    public function save() {}
}
function clean() {}
`,
    'src/Pool.php': `<?php
namespace App;

use App\\Store\\{Base, Cache as Memory, Logs};
use App\\Store\\Store;
use function App\\Store\\clean;
use Psr\\Container\\Container;

class Pool extends Base {
    use Logs;
    /** @var Memory[] */
    private $all;
    private $late;
    public function __construct(private readonly Store $store, Memory $late) {
        parent::__construct(); // calls Base.__construct
        $this->late = $late;
    }
    public function get(): ?Memory {}
    public function run(Container $outside, $unknown) {
        $this->get()?->get(); // calls Pool.get, Cache.get
        $this->store->save(); // calls Store.save, ?Cache.save
        $this->late->get(); // calls Cache.get
        $this->log("get()"); // calls Logs.log
        foreach ($this->all as $key => $each) {
            $each->get(); // calls Cache.get
        }
        $made = new Memory(); // calls Base.__construct
        $made->get(); // calls Cache.get
        (new \\App\\Store\\Cache)->get(); // calls Base.__construct, Cache.get
        Memory::make()->get(); // calls Base.make, Cache.get
        clean(); // calls clean
        $outside->get(); // calls nothing
        $unknown->get(); // calls ?Cache.get, ?Pool.get
        array_map([$this, 'get'], []); // calls &Pool.get
        array_map(fn(Memory $one) => $one->get(), []); // calls Cache.get
    }
}
`,
  });
});
