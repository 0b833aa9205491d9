#!/usr/bin/env node
import { useCodeCache } from './code-cache';

useCodeCache();
void import('./start');
