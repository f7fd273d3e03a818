const steps = (name) =>
  Array.from({ length: 40 }, (_, step) => `    ledger.${name}_step_${step}(order, amount, currency)`);

/** A small project in which code competes with its tests, docs, changelog and vendored copy. */
export const SHOP = {
  'README.md':
    '# Shop\n\nShop sells teapots over HTTP.\n\n## Installing\n\nRun `make install`, then start the server.\n',
  'CHANGELOG.md': '# Changes\n\n- Redirects are followed in `Session.send`.\n- Too many redirects raise an error.\n',
  'docs/缓存.md': '# 缓存\n\n缓存过期之后会重新加载数据。\n',
  'docs/認証.md': '# 認証\n\nパスワードはハッシュ化して保存されます。\n',
  'shop/session.py': `from shop.users import get_user


class Session:
    """Keeps cookies between requests."""

    def send(self, request):
        """Sends a request and follows redirects."""
        response = self.transport.deliver(request, get_user(request.token))
        while response.is_redirect:
            if len(response.history) > 30:
                raise RuntimeError("the chain of hops never came to an end")
            response = self.transport.deliver(response.next)
        return response
`,
  'shop/mailer.py': `from shop.users import get_user


class Mailer:
    def send(self, message):
        # get_user may find nobody.
        recipient = get_user(message.to)
        self.smtp.send(get_user(message.sender), recipient)
`,
  'shop/users.py': 'def get_user(token):\n    """Looks an account up by its token."""\n    return ACCOUNTS[token]\n',
  'shop/passwords.py':
    'def scramble(password, salt):\n    """Hash a password with bcrypt."""\n    return bcrypt.hashpw(password, salt)\n',
  'shop/billing.py': [
    'def refund(order, amount, currency):',
    ...steps('open'),
    '    ',
    '    gateway.reverse_chargeback(order)',
    '',
    '',
    'def invoice(order, amount, currency):',
    ...steps('print'),
    '',
  ].join('\n'),
  'web/cart.ts':
    'export function cartTotal(items: Item[]) {\n  return items.reduce((sum, item) => sum + item.price, 0);\n}\n',
  "web/[id]/it's page.ts":
    'export const orderTotal = (lines: Line[]) => lines.reduce((sum, line) => sum + line.price, 0);\n',
  'tools/deploy.nim': 'proc uploadArtifacts(bucket: string) =\n  echo "uploading artifacts"\n',
  'tests/test_session.py': `def test_send_follows_redirects():
    """Redirects are followed when a request is sent."""
    assert Session().send(request).history == [redirect]
`,
  'third_party/client/session.py': `class Session:
    def send(self, request):
        """Sends a request and follows redirects."""
        return self.follow_redirects(request)
`,
};
