//! Finding Python, and what the cases of `if_pyth.txt` cannot show.

use crate::{EDITOR, Sandbox, fails, leaves, until};

#[test]
fn it_is_not_loaded_until_it_is_used() {
    let is_loaded = "match(readfile('/proc/self/maps'), 'libpython') >= 0";
    leaves(&format!("let before = {is_loaded}\npy3 pass"), &format!("[before, {is_loaded}]"), "[0, 1]");
}

#[test]
fn with_no_python_the_commands_name_the_package() {
    leaves("let $PATH = ''", "[has('python3'), has('pythonx'), has('python3_compiled')]", "[0, 0, 1]");
    fails("let $PATH = ''\npy3 pass", "install the packages python3");
    fails("set pythonthreedll=/nowhere.so\npy3 pass", "E263");
    fails("set pythonthreehome=/nowhere\npy3 pass", "E1266");
}

#[test]
fn the_packages_of_a_virtual_environment_are_there() {
    let sandbox = Sandbox::default();
    assert!(
        sandbox
            .command("/usr/bin/python3")
            .args(["-m", "venv", "--without-pip", "env"])
            .status()
            .unwrap()
            .success()
    );
    let script = "call writefile(['value = 7'], glob('env/lib/*/site-packages') .. '/own.py')\n\
        let $PATH = getcwd() .. '/env/bin:' .. $PATH\npy3 import own";
    assert_eq!(sandbox.after(script, "py3eval('[own.value, sys.prefix[-4:]]')"), "[7, '/env']");
}

#[test]
fn a_module_in_the_current_folder_is_not_run() {
    let sandbox = Sandbox::default();
    sandbox.write("sysconfig.py", "open('ran', 'w')");
    assert_eq!(sandbox.after("", "[has('python3'), filereadable('ran')]"), "[1, 0]");
}

#[test]
fn the_sandbox_and_restricted_mode_refuse_it() {
    fails("sandbox py3 pass", "E48");
    fails("sandbox call py3eval('1')", "E48");
    let sandbox = Sandbox::default();
    sandbox.types(&["-Z"], ":py3 open('ran', 'w')\r:call py3eval(\"open('ran', 'w')\")\r:call writefile([v:errmsg[:3]], 'seen') | q\r");
    assert!(!sandbox.path("ran").exists());
    assert_eq!(sandbox.read("seen"), "E145\n");
}

#[test]
fn control_c_stops_a_loop_and_a_sleep() {
    for endless in ["while True: pass", "import time; time.sleep(600)"] {
        let sandbox = Sandbox::default();
        sandbox.write("endless.py", format!("open('started', 'w').close()\n{endless}"));
        let command = "try | execute 'py3file endless.py' | catch | call writefile([v:exception], 'seen') | quit | endtry";
        let script = format!(
            "let screen = term_start(['{EDITOR}', '-v', '-u', 'NONE', '-i', 'NONE', '-N', '-n', '-c', \"{command}\"])\n{}\n\
             call term_sendkeys(screen, \"\\<C-C>\")\n{}",
            until("filereadable('started')"),
            until("term_getstatus(screen) == 'finished'")
        );
        assert_eq!(sandbox.after(&script, "readfile('seen')"), "['Vim:Interrupt']");
    }
}

#[test]
fn a_traceback_has_only_the_users_lines() {
    let sandbox = Sandbox::default();
    sandbox.write("bad.py", "def f():\n    vim.current.buffer[9]\nf()\n");
    let said = sandbox.after(
        "silent! py3file bad.py\npy3 import traceback",
        "py3eval('[it.name for it in traceback.extract_tb(sys.last_traceback)]')",
    );
    assert_eq!(said, "['<module>', 'f']");
    sandbox.types(&["--cmd", "set nomore"], ":redir > said | py3file bad.py\r:redir END | q\r");
    assert!(sandbox.read("said").contains("File \"bad.py\", line 2, in f"));
}

#[test]
fn another_thread_may_print_but_not_touch_the_editor() {
    let script = "py3 << END\nimport threading\ndef work():\n  print('from afar')\n  try: vim.command('new')\n  \
        except RuntimeError: print('refused')\nthread = threading.Thread(target=work)\nEND";
    leaves(
        script,
        "[split(execute('py3 thread.start(); thread.join()'), \"\\n\"), winnr('$')]",
        "[['from afar', 'refused'], 1]",
    );
}

#[test]
fn at_exit_its_handlers_run_and_its_files_are_flushed() {
    let sandbox = Sandbox::default();
    sandbox.after("py3 import atexit; log = open('log', 'w'); atexit.register(log.write, 'last')\nautocmd VimLeave * py3 log.write('first ')", "0");
    assert_eq!(sandbox.read("log"), "first last");
}
