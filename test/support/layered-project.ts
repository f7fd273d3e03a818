// A small project with plain layers: main, web, orders, billing, storage.
export const LAYERED = {
  'README.md': '# Shop\n\nSells things over the web.\n',
  'docs/orders.md': '# Orders\n\nHow an order is placed.\n',
  'tests/test_orders.py':
    'from shop.orders.checkout import Checkout\n\ndef test_place():\n    Checkout().place(None)\n',
  'shop/main.py': 'from shop.web.server import serve\n\ndef main():\n    serve(8000)\n',
  'shop/web/server.py': 'from shop.web.routes import buy\n\ndef serve(port):\n    return buy(port)\n',
  'shop/web/routes.py': `from shop.orders.checkout import Checkout
from shop.text.slug import slug

def buy(request):
    Checkout().place(request)
    request.gateway.refund(1)
    return slug("done")
`,
  'shop/orders/cart.py': 'def total(items):\n    return sum(items)\n',
  'shop/orders/checkout.py': `from shop.billing.cards import charge
from shop.orders.cart import total
from shop.storage.rows import save

class Checkout:
    """Turns a cart into a paid order."""

    def place(self, items):
        charge(total(items))
        self.record(items)

    def record(self, items):
        save(items)
`,
  'shop/billing/cards.py': 'from shop.storage.rows import save\n\ndef charge(amount):\n    save(amount)\n',
  'shop/billing/gateways.py':
    'class Bank:\n    def refund(self, amount): ...\n\nclass Wallet:\n    def refund(self, amount): ...\n',
  'shop/storage/rows.py': 'def save(row):\n    return row\n',
  'shop/storage/files.py': 'def write(path):\n    return path\n',
  'shop/text/slug.py': 'def slug(text):\n    return text.lower()\n',
  'shop/text/wrap.py': 'def wrap(text):\n    return text\n',
};
