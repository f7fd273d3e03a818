import { checkCalls } from './marked-calls';

describe('calls in Ruby', () => {
  checkCalls('go by the type of the receiver, with or without brackets', {
    'lib/shop/cache.rb': `
module Shop
  module Logging
    def log(text); end
  end
  module Util
    module_function
    def clean(text); end
  end
  class Cache
    def self.build
      new # calls Cache.initialize
    end
    class << self
      def shared
        @shared ||= Cache.new
      end
    end
    def initialize; end
    def get(key); end
    def empty?; end
  end
  class Base
    def close; end
  end
end
`,
    'lib/shop/pool.rb': `
require_relative 'cache'
module Shop
  class Pool < Base
    include Logging
    attr_reader :cache
    def initialize(other = Cache.new)
      @cache = Cache.new # calls Cache.initialize
      @other = other
    end
    def get(key); end
    def close
      super # calls Base.close
    end
    def run(unknown)
      @cache.get 1 # calls Cache.get
      @other.get 1 # calls Cache.get
      cache.get(1) # calls Pool.cache, Cache.get
      get :key # calls Pool.get
      log "get(1) #{close}" # calls Logging.log, Pool.close
      made = Shop::Cache.build # calls Cache.build
      made&.get(1) unless made.empty? # calls Cache.get, Cache.empty?
      Cache.shared.get(1) # calls Cache.shared, Cache.get
      Util.clean(key: 1) # calls Util.clean
      unknown.get(1) # calls ?Cache.get, ?Pool.get
      Net::HTTP.get(1) # calls nothing
      [1].each(&method(:get)) # calls &Pool.get
    end
  end
end
`,
  });
});
