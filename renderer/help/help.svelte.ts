export const help = $state<{ showing?: 'keys' | 'about' }>({});
