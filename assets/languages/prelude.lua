-- The `vim` module. The editor sets `glue.host`, which calls one of its functions.
local glue = {}
local kinds, handles = setmetatable({}, { __mode = 'k' }), setmetatable({}, { __mode = 'k' })
local types, callbacks = {}, {}

-- Raises an error that names the line of the user's code.
local function fail(message)
  for level = 2, 20 do
    local _, placed = pcall(error, message, level + 1)
    if placed ~= message and not placed:find('^vim:%d') then error(placed, 0) end
  end
  error(message, 0)
end

local function is_callable(value)
  return type(value) == 'function' or type(value) == 'table' and (getmetatable(value) or {}).__call
end

local call

local function to_editor(value, complaint)
  if handles[value] then return handles[value] end
  if is_callable(value) and not kinds[value] then
    callbacks[#callbacks + 1] = value
    return handles[call('eval', ("{... -> luaeval('vim._callback(%d, _A)', a:000)}"):format(#callbacks))]
  end
  if type(value) == 'table' or type(value) == 'thread' or type(value) == 'userdata' then
    fail(complaint or 'lua: cannot convert value')
  end
  return value
end

local function call_or(complaint, ...)
  local arguments = table.pack(...)
  if arguments.n > 21 then fail('Function called with too many arguments') end
  for index = 1, arguments.n do arguments[index] = to_editor(arguments[index]) end
  local succeeded, value = glue.host(table.unpack(arguments, 1, arguments.n))
  if not succeeded then fail(complaint) end
  return value
end

function call(...) return call_or('lua: call_vim_function failed', ...) end

local function define(kind, methods, meta)
  meta.__tostring = function(self) return ('%s: %p'):format(kind, self) end
  local index = meta.__index
  meta.__index = function(self, key) return methods[key] or index and index(self, key) end
  types[kind] = meta
end

function glue.wrap(kind, handle)
  local proxy = setmetatable({}, types[kind])
  kinds[proxy], handles[proxy] = kind, handle
  return proxy
end

local function writable(self)
  if handles[self]:is_locked() then fail(kinds[self] .. ' is locked') end
  return self
end

local function length(self) return call('len', self) end

define('list', {
  add = function(self, item) return call('add', writable(self), item) end,
  insert = function(self, item, at)
    if math.abs(at or 0) > #writable(self) then fail('invalid position') end
    return call('insert', self, item, at or 0)
  end,
}, {
  __len = length,
  __index = function(self, at)
    if type(at) == 'number' and at ~= 0 then return call('get', self, at > 0 and at - 1 or at, nil) end
  end,
  __newindex = function(self, at, item)
    at = at > 0 and at - 1 or #self + at
    if at < #writable(self) then call('remove', self, at) end
    if item ~= nil then call('insert', self, item, math.min(at, #self)) end
  end,
  __call = function(self)
    local at = 0
    return function() at = at + 1; return self[at] end
  end,
})

define('dict', {}, {
  __len = length,
  __index = function(self, key)
    local value = call('get', self, tostring(key), nil)
    return kinds[value] == 'funcref' and not handles[self]:is_scope() and call('function', value, self) or value
  end,
  __newindex = function(self, key, value)
    key = tostring(key)
    if key == '' then fail('empty key') end
    if kinds[value] == 'funcref' and handles[writable(self)]:is_scope() then fail('cannot assign funcref to builtin scope') end
    if value ~= nil then
      call(call('eval', '{dict, key, value -> extend(dict, {key: value})}'), writable(self), key, value)
    elseif call('has_key', writable(self), key) == 1 then
      call('remove', self, key)
    end
  end,
  __call = function(self)
    local keys = call('keys', self)()
    return function()
      local key = keys()
      if key then return key, self[key] end
    end
  end,
})

local function bytes_of(text)
  return call('eval', '0z' .. text:gsub('.', function(byte) return ('%02x'):format(byte:byte()) end))
end

define('blob', {
  add = function(self, text)
    for index = 1, #text do call('add', writable(self), text:byte(index)) end
    return self
  end,
}, {
  __len = length,
  __index = function(self, at) return type(at) == 'number' and at >= 0 and at < #self and call('get', self, at) or nil end,
  __newindex = function(self, at, byte)
    if at < 0 or at > #writable(self) then fail('index out of range') end
    if at < #self then call('remove', self, at) end
    call('insert', self, byte, at)
  end,
})

define('funcref', {}, {
  __len = function(self) return call('get', self, 'name') end,
  __call = function(self, ...) return call_or('cannot call funcref', self, ...) end,
})

-- Buffers and windows are known by their numbers, and each has one object.
local numbers, objects = {}, { buffer = {}, window = {} }

local function object(kind, number)
  if number <= 0 then return nil end
  if not objects[kind][number] then
    local new = setmetatable({}, types[kind])
    objects[kind][number], kinds[new], numbers[new] = new, kind, number
  end
  return objects[kind][number]
end

local function is_valid(self)
  return call(kinds[self] == 'buffer' and 'bufexists' or 'winbufnr', numbers[self]) > 0
end

local function number_of(self)
  if not is_valid(self) then fail('invalid ' .. kinds[self]) end
  return numbers[self]
end

local function buffer_info(self) return call('getbufinfo', number_of(self))[1] end

local function next_buffer(from, step)
  for number = from + step, step > 0 and call('bufnr', '$') or 1, step do
    if call('bufexists', number) == 1 then return object('buffer', number) end
  end
end

define('buffer', {
  isvalid = is_valid,
  next = function(self) return next_buffer(number_of(self), 1) end,
  previous = function(self) return next_buffer(number_of(self), -1) end,
  insert = function(self, line, after)
    call('appendbufline', number_of(self), math.max(0, math.min(after or #self, #self)), line)
  end,
}, {
  __len = function(self) return buffer_info(self).linecount end,
  __call = function(self) call(':command', 'buffer ' .. number_of(self)); return self end,
  __index = function(self, key)
    if type(key) == 'number' then return call('getbufline', number_of(self), key)[1] end
    if key == 'name' then return call('bufname', number_of(self)) end
    if key == 'fname' then return buffer_info(self).name end
    if key == 'number' then return number_of(self) end
  end,
  __newindex = function(self, line, text)
    if type(line) ~= 'number' or line < 1 or line > #self then fail('invalid line number') end
    if text == nil then return call('deletebufline', number_of(self), line) end
    if type(text) ~= 'string' and type(text) ~= 'number' then fail('wrong argument to change line') end
    call('setbufline', number_of(self), line, tostring(text))
  end,
})

local function window_numbered(number) return number > 0 and object('window', call('win_getid', number)) or nil end
local function in_window(self, command) call('win_execute', number_of(self), command) end

define('window', {
  isvalid = is_valid,
  next = function(self) return window_numbered(call('win_id2win', number_of(self)) + 1) end,
  previous = function(self) return window_numbered(call('win_id2win', number_of(self)) - 1) end,
}, {
  __call = function(self) call('win_gotoid', number_of(self)); return self end,
  __index = function(self, key)
    if key == 'buffer' then return object('buffer', call('winbufnr', number_of(self))) end
    if key == 'line' then return call('getcurpos', number_of(self))[2] end
    if key == 'col' then return call('getcurpos', number_of(self))[3] end
    if key == 'height' or key == 'width' then return call('win' .. key, number_of(self)) end
  end,
  __newindex = function(self, key, value)
    if key == 'line' and (value < 1 or value > #self.buffer) then fail('line out of range') end
    local command = ({ line = 'call cursor(%d, 0)', col = 'call cursor(0, %d)', height = 'resize %d', width = 'vertical resize %d' })[key]
    in_window(self, (command or fail('invalid window property: `' .. key .. "'")):format(value))
  end,
})

local function expect_table(value)
  if value ~= nil and type(value) ~= 'table' then fail('table expected, got ' .. type(value)) end
  return value or {}
end

local function variables(scope)
  return setmetatable({}, {
    __index = function(_, name) return call('get', call('eval', scope .. ':'), name, nil) end,
    __newindex = function(_, name, value)
      local exists = call('has_key', call('eval', scope .. ':'), name) == 1
      if scope == 'v' and not (exists and value ~= nil) then fail(exists and 'variable is fixed' or 'Dictionary is locked') end
      if exists and call('islocked', scope .. ':' .. name) == 1 then fail('variable is locked') end
      local command = value == nil and 'unlet! %s:%s' or 'let %s:%s = value'
      if not name:find('^[%w_#]+$') then fail('invalid variable name: ' .. name) end
      call(call('eval', '{command, value -> execute(command)}'), command:format(scope, name), value)
    end,
  })
end

vim = {
  call = call,
  fn = setmetatable({}, { __index = function(_, name) return function(...) return call(name, ...) end end }),
  command = function(commands) call_or('lua: command failed', ':command', commands) end,
  eval = function(expression) return call_or('invalid expression', 'eval', expression) end,
  line = function() return call('getline', '.') end,
  beep = function() call(':beep') end,
  type = function(value) return kinds[value] or type(value) end,
  isbuffer = function(value) return kinds[value] == 'buffer' end,
  iswindow = function(value) return kinds[value] == 'window' end,
  lua_version = _VERSION:sub(5) .. '.0',
  version = function() return { major = 9, minor = 0, patch = vim.v.versionlong % 10000 } end,
  g = variables('g'), b = variables('b'), w = variables('w'), t = variables('t'), v = variables('v'),
  _callback = function(id, arguments)
    local values = {}
    for index = 1, #arguments do values[index] = arguments[index] end
    return callbacks[id](table.unpack(values, 1, #arguments))
  end,
}
vim.cmd = vim.command

-- Neovim's API takes and gives plain tables, where the rest of the module shares the editor's values.
local function plain(value, depth)
  if depth > 100 then fail('value nests too deeply') end
  if kinds[value] ~= 'list' and kinds[value] ~= 'dict' then return value end
  local copy = {}
  if kinds[value] == 'dict' then
    for key, item in value() do copy[key] = plain(item, depth + 1) end
  else
    for index = 1, #value do copy[index] = plain(value[index], depth + 1) end
  end
  return copy
end

local function converted(convert, ...)
  local arguments = table.pack(...)
  for index = 1, arguments.n do arguments[index] = convert(arguments[index], 0) end
  return table.unpack(arguments, 1, arguments.n)
end

local function shared(value, depth)
  if depth > 100 then fail('value nests too deeply') end
  if type(value) == 'function' then return function(...) return shared(value(converted(plain, ...)), 0) end end
  if type(value) ~= 'table' or numbers[value] then return numbers[value] or value end
  if kinds[value] then return value end
  local copy = (#value > 0 or next(value) == nil) and vim.list() or vim.dict()
  for key, item in (kinds[copy] == 'list' and ipairs or pairs)(value) do
    if kinds[copy] == 'list' then copy:add(shared(item, depth + 1)) else copy[key] = shared(item, depth + 1) end
  end
  return copy
end

vim.api = setmetatable({}, {
  __index = function(api, name)
    if not name:find('^nvim_') or call(':try', 'function', name)[1] == 0 then return nil end
    api[name] = function(...)
      local outcome = call(':try', name, converted(shared, ...))
      if outcome[1] == 0 then fail(outcome[2]) end
      return plain(outcome[2], 0)
    end
    return api[name]
  end,
})

-- What nvim_exec_lua() runs.
function vim._execute(code, arguments)
  local chunk, message = load(code, 'nvim_exec_lua')
  return shared((chunk or error(message, 0))(table.unpack(plain(arguments, 0), 1, #arguments)), 0)
end

function vim.list(items)
  local list = call('eval', '[]')
  for _, item in ipairs(expect_table(items)) do list:add(item) end
  return list
end

function vim.dict(items)
  local dict = call('eval', '{}')
  for key, value in pairs(expect_table(items)) do
    if key == '' then fail('table has empty key') end
    dict[key] = value
  end
  return dict
end

function vim.blob(text)
  if text ~= nil and type(text) ~= 'string' then fail('string expected, got ' .. type(text)) end
  return bytes_of(text or '')
end

function vim.funcref(name)
  if type(name) ~= 'string' then fail(("bad argument #1 to 'funcref' (string expected, got %s)"):format(type(name))) end
  if not name:find('^%D') then fail('invalid function name: ' .. name) end
  return call('function', name)
end

function vim.buffer(which)
  if not which then return object('buffer', call('bufnr')) end
  if type(which) ~= 'number' and type(which) ~= 'string' then return next_buffer(0, 1) end
  return call('bufexists', which) == 1 and object('buffer', call(type(which) == 'string' and 'bufadd' or 'bufnr', which)) or nil
end

function vim.window(which)
  if not which then return object('window', call('win_getid')) end
  return window_numbered(type(which) == 'number' and which or 1)
end

function vim.open(name)
  local number = call('bufadd', type(name) == 'string' and name or '')
  call('setbufvar', number, '&buflisted', 1)
  return object('buffer', number)
end

function print(...)
  local words = table.pack(...)
  for index = 1, words.n do words[index] = tostring(words[index]) end
  call(':message', table.concat(words, ' '))
end

function os.exit() fail('os.exit() would end the editor: use vim.command("quit")') end

-- Lua itself looks only under /usr/local, and distributions put their modules elsewhere.
for _, folder in ipairs({ '/usr', '/opt/homebrew' }) do
  package.path = ('%s;%s/share/lua/5.4/?.lua;%s/share/lua/5.4/?/init.lua'):format(package.path, folder, folder)
end
for _, folder in ipairs({ '/usr/lib/' .. ... .. '-linux-gnu', '/usr/lib64', '/usr/lib', '/opt/homebrew/lib' }) do
  package.cpath = ('%s;%s/lua/5.4/?.so'):format(package.cpath, folder)
end

table.insert(package.searchers, 2, function(name)
  for _, ending in ipairs({ '.lua', '/init.lua' }) do
    local file = call('globpath', call('eval', '&runtimepath'), 'lua/' .. name:gsub('%.', '/') .. ending, 1, 1)[1]
    if file then return assert(loadfile(file)), file end
  end
  return "no file for '" .. name .. "' in 'runtimepath'"
end)

local function checked(chunk, message) return chunk or error(message, 0) end

local entries = {}

function entries.run(code, first, last)
  vim.firstline, vim.lastline = first, last
  checked(load(code, 'vim chunk'))()
end

function entries.file(name, first, last)
  vim.firstline, vim.lastline = first, last
  checked(loadfile(name))()
end

function entries.each(body, first, last)
  glue.each(checked(load('return function(line, linenr) ' .. body .. '\nend', 'vim chunk'))(), first, last)
end

function entries.evaluate(expression, argument)
  local value = checked(load('local _A = ... return (' .. expression .. '\n)', 'luaeval'))(argument)
  return to_editor(value, 'luaeval: cannot convert value')
end

function glue.enter(entry, ...)
  local succeeded, value = pcall(entries[entry], ...)
  if succeeded then return true, value end
  return false, tostring(value)
end

return glue
