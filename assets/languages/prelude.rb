# The `Vim` module, and the loop that serves the editor on standard input and output.
# src/command/languages/wire.rs describes the format of the values.
require 'stringio'

module Vim
  class Error < StandardError; end
  class DeletedBufferError < StandardError; end
  class DeletedWindowError < StandardError; end
  # An error whose message the editor shows as it is.
  class Refusal < StandardError; end

  module Link
    INPUT = $stdin.dup.binmode
    OUTPUT = $stdout.dup.binmode
    $stdin.reopen(File::NULL)
    $stdout.reopen(File::NULL)
    # Lines that `:rubydo` has changed and not sent yet, and how many calls there have been.
    @changes = {}
    @calls = 0

    class << self
      def encode(value, out)
        case value
        when nil then out << 'n;'
        when true, false then out << (value ? 'b1;' : 'b0;')
        when Integer then value.bit_length < 64 ? out << "i#{value};" : encode(value.to_f, out)
        when Float then out << "f#{value};"
        when Array then value.each_with_object(out << "l#{value.size};") { |item, _| encode(item, out) }
        when Hash then value.each_with_object(out << "d#{value.size};") { |(key, item), _| encode(item, encode(key.to_s, out)) }
        else out << "s#{value.to_s.bytesize};" << value.to_s.b
        end
      end

      def decode(input)
        letter = input.getc
        text = input.gets(';', chomp: true)
        case letter
        when 'i' then text.to_i
        when 'f' then text.to_f
        when 'b' then text == '1'
        when 's' then input.read(text.to_i).force_encoding('utf-8')
        when 'l' then Array.new(text.to_i) { decode(input) }
        when 'd' then Array.new(text.to_i) { [decode(input), decode(input)] }.to_h
        end
      end

      def post(*message)
        body = encode(message, ''.b)
        OUTPUT.write([body.bytesize].pack('N'), body)
        OUTPUT.flush
      end

      # Runs what the editor asks, until it sends an answer.
      def await
        loop do
          length = INPUT.read(4) or exit!(0)
          kind, value = decode(StringIO.new(INPUT.read(length.unpack1('N'))))
          return value if kind == 'return'
          raise Error, value if kind == 'error'

          serve(kind, value)
        end
      end

      def serve(entry, arguments)
        trap('INT', 'DEFAULT')
        value = public_send(entry, *arguments)
        $stdout.flush
        post('return', value)
      rescue Exception => e # A script's `exit` or syntax error must not end the interpreter.
        post('error', e.is_a?(Refusal) ? e.message : "#{e.class}: #{e.message.lines.first&.chomp}#{place_of(e)}")
      ensure
        trap('INT', 'IGNORE')
      end

      # The innermost line of the user's code.
      def place_of(error)
        place = error.backtrace_locations&.find { |it| it.path != __FILE__ && !it.path.start_with?('<') }
        place ? " (#{place.path} line #{place.lineno})" : ''
      end

      def call(name, *arguments)
        send_changes
        @calls += 1
        post('call', name, *arguments)
        await
      end

      def send_changes
        changes = @changes
        @changes = {}
        changes.keys.slice_when { |line, following| following > line + 1 }.each do |lines|
          call('setline', lines.first, changes.values_at(*lines))
        end
      end

      def run(code, *)
        evaluate(code)
        nil
      end

      def file(name, *)
        load(File.expand_path(name, call('getcwd')))
        nil
      end

      def evaluate(code, *)
        $curbuf = Buffer.current
        $curwin = Window.current
        eval(code, TOPLEVEL_BINDING, 'ruby')
      end

      # The lines are fetched at once, and again only after the code has talked to the editor.
      def each(code, first, last)
        change = evaluate("->(line) { $_ = line; begin; #{code}\nend; $_ }")
        buffer = call('bufnr')
        lines = seen = nil
        (first..last).each do |number|
          lines = call('getline', number, seen ? number : last) if seen != @calls || lines.empty?
          seen = @calls
          line = lines.shift or break
          result = change.call(line.dup)
          break if seen != @calls && call('bufnr') != buffer
          raise Refusal, 'E265: $_ must be an instance of String' unless result.nil? || result.is_a?(String)

          @changes[number] = result if result && result != line
        end
        nil
      ensure
        send_changes
      end
    end
  end

  # Standard output, which shows as messages.
  class Messages < StringIO
    def write(*texts)
      super(*texts).tap { flush if string.end_with?("\n") }
    end

    def flush
      text = string
      self.string = +''
      Link.call(':message', text.chomp) unless text.empty?
      self
    end
  end

  module_function

  def message(text) = Link.call(':message', text.to_s.lines.first.to_s.chomp).then { nil }
  def set_option(setting) = command("set #{setting}")
  def command(line) = Link.call('execute', [line], '').then { nil }
  def evaluate(expression) = Link.call('eval', expression)
  def blob(text) = "0z#{text.unpack1('H*').upcase}"

  # What buffers and windows share: each is known by its number, and has one object.
  class Numbered
    def self.for(number) = number && ((@known ||= {})[number] ||= new(number))
    def self.count = numbers.size
    def self.[](index) = index.negative? ? nil : self.for(numbers[index])
    def initialize(number) = @number = number
  end

  class Buffer < Numbered
    def self.numbers = Vim.evaluate('map(getbufinfo(#{buflisted: 1}), "v:val.bufnr")')
    def self.current = self.for(Link.call('bufnr'))

    def number
      Link.call('bufexists', @number) == 1 ? @number : raise(DeletedBufferError, 'attempt to refer to deleted buffer')
    end

    def name = Vim.evaluate("getbufinfo(#{number})[0].name").then { |name| name.empty? ? nil : name }
    def count = Vim.evaluate("getbufinfo(#{number})[0].linecount")
    alias length count
    def [](line) = Link.call('getbufline', number, checked(line)).first

    def []=(line, text)
      Link.call('setbufline', number, checked(line), text.to_s)
    end

    def delete(line) = Link.call('deletebufline', number, checked(line)).then { nil }
    def append(line, text) = Link.call('appendbufline', number, checked(line, 0), text.to_s).then { text }
    def line = Link.call('getline', '.')
    def line_number = Link.call('line', '.')

    def line=(text)
      Link.call('setline', '.', text.to_s)
    end

    private

    def checked(line, least = 1)
      line.between?(least, count) ? line : raise(IndexError, "line number #{line} out of range")
    end
  end

  class Window < Numbered
    def self.numbers = Vim.evaluate('gettabinfo(tabpagenr())[0].windows')
    def self.current = self.for(Link.call('win_getid'))
    def buffer = Buffer.for(Link.call('winbufnr', id))
    def height = Link.call('winheight', id)
    def width = Link.call('winwidth', id)
    def cursor = Link.call('getcurpos', id).then { |_, line, column| [line, column - 1] }

    def height=(rows)
      Link.call('win_execute', id, "resize #{Integer(rows)}")
    end

    def width=(columns)
      Link.call('win_execute', id, "vertical resize #{Integer(columns)}")
    end

    def cursor=(place)
      raise ArgumentError, 'array length must be 2' unless place.size == 2

      Link.call('win_execute', id, "call cursor(#{Integer(place[0])}, #{Integer(place[1]) + 1})")
    end

    private

    def id
      Link.call('winbufnr', @number).positive? ? @number : raise(DeletedWindowError, 'attempt to refer to deleted window')
    end
  end
end

VIM = Vim
$stdout = Vim::Messages.new
trap('INT', 'IGNORE')
Vim::Link.await
