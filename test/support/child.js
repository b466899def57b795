// Runs one task in a process of its own, which can be killed or lose its privileges, and prints the result.
const { runTask } = require('./box');

const { root, task, options, uid, config } = JSON.parse(process.argv[2]);
if (config) process.env.GIT_CONFIG_GLOBAL = config;
if (uid !== undefined) {
  process.setgid(uid);
  process.setuid(uid);
}
runTask({ root }, task, options).then((result) => console.log(JSON.stringify(result)));
